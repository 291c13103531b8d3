// What comes from the host: frames go to the requests, and text to the console.
#pragma once
#include <stdbool.h>
#include <stdint.h>

bool inbox_step(void);
uint32_t inbox_damaged_frames(void);
