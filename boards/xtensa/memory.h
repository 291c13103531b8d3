// The peaks of heap and native stack.
#pragma once
#include <stdint.h>

uint32_t heap_peak_bytes(void);
// Marks the unused stack, so that its use can be seen later.
void stack_paint(void);
uint32_t stack_peak_bytes(void);
