// An allocator that counts what a real one would hold, and a painted stack.
#include "memory.h"

#include <stdlib.h>
#include <string.h>

// No less than ESP-IDF's allocator adds to a block.
#define BLOCK_HEADER_BYTES 8u
#define PAINT 0xa5c3e187u

extern uint32_t stack_limit[], stack_top[];

// Never reused, so it is still zero when it is handed out.
static _Alignas(8) uint8_t arena[4 << 20];
static size_t arena_used, live_bytes, peak_bytes;

static size_t *size_of(void *block) {
  return (size_t *)block - 1;
}

static size_t footprint(size_t bytes) {
  return BLOCK_HEADER_BYTES + ((bytes + 7) & ~(size_t)7);
}

void *calloc(size_t count, size_t each) {
  size_t bytes = count * each;
  if (footprint(bytes) > sizeof arena - arena_used) return NULL;
  void *block = arena + arena_used + BLOCK_HEADER_BYTES;
  *size_of(block) = bytes;
  arena_used += footprint(bytes);
  live_bytes += footprint(bytes);
  if (live_bytes > peak_bytes) peak_bytes = live_bytes;
  return block;
}

void free(void *block) {
  if (block) live_bytes -= footprint(*size_of(block));
}

void *realloc(void *block, size_t bytes) {
  void *moved = calloc(1, bytes);
  if (moved && block) {
    memcpy(moved, block, bytes < *size_of(block) ? bytes : *size_of(block));
    free(block);
  }
  return moved;
}

uint32_t heap_peak_bytes(void) {
  return peak_bytes;
}

void stack_paint(void) {
  uint32_t *in_use;
  __asm__("mov %0, a1" : "=a"(in_use));
  for (volatile uint32_t *word = stack_limit; word < in_use; word++) *word = PAINT;
}

uint32_t stack_peak_bytes(void) {
  const uint32_t *word = stack_limit;
  while (*word == PAINT) word++;
  return (uint32_t)((uintptr_t)stack_top - (uintptr_t)word);
}
