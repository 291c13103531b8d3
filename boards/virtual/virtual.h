// What the parts of the virtual board need from each other, beside hal.h.
#pragma once
#include <stdbool.h>
#include <stdint.h>

#include "span.h"

// system.c
span_t system_read_core(const char *path);
// `arguments` start the board again.
void system_init(int count, char **arguments);
uint64_t system_wall_us(void);
// firmware_dsp_step under the watchdog, unless the simulated processor is still busy.
bool system_dsp_step(void);

// signal.c
// Takes the input as it is now.
void signal_load(void);
// Full scale is 1. `position` counts the input's samples, and goes round in a loop.
float signal_at(int channel, double position);

// adc.c
// Simulated time since the stream began, or a negative number when there is no stream.
double adc_stream_time_s(void);
// Until the next block is due, or -1 for never.
int adc_wait_ms(void);

// endpoint.c
typedef struct {
  int listener, connection;
} endpoint_t;
// Opens a socket or a pseudo-terminal, and prints its address.
endpoint_t endpoint_open(void);
int endpoint_accept(int listener);

// wire.c
void wire_init(endpoint_t endpoint);
endpoint_t wire_endpoint(void);
void wire_flush(void);
bool wire_host_lags(void);
// Waits for the host, or for the time. Exits when the starter has gone.
void wire_wait(int timeout_ms);

// flash.c
void flash_init(void);
