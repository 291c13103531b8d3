// Sets up each part of the HAL. An interrupt is served by the core that sets it up.
#pragma once

void port_init_system(void);
void port_init_link(void);
void port_init_storage(void);
void port_init_adc(void);

// Returns when all that hal_link_write took has left the pin.
void port_drain_link(void);
