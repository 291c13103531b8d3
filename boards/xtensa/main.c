// Replays the file `input` through `core.wasm` into `output`, counting instructions under QEMU.
#include <stdlib.h>
#include <string.h>

#include "../virtual/replay.h"
#include "memory.h"

// With `-icount shift=0` an instruction lasts 1 ns, and the de212 runs at 40 MHz.
#define INSTRUCTIONS_PER_TICK 25

enum { SIMULATOR_EXIT = 1, SIMULATOR_READ = 3, SIMULATOR_WRITE = 4, SIMULATOR_OPEN = 5 };
enum { READ_ONLY, WRITE_ONLY };
enum { STANDARD_ERROR = 2 };

int simulator_call(int request, uintptr_t first, uintptr_t second, uintptr_t third);

static int input, output;
static uint32_t hop_began, stage_began, stage_ticks[STAGE_COUNT];

static uint32_t ticks(void) {
  uint32_t count;
  __asm__ volatile("rsr.ccount %0" : "=a"(count));
  return count;
}

static int open_file(const char *name, int mode) {
  return simulator_call(SIMULATOR_OPEN, (uintptr_t)name, (uintptr_t)mode, 0);
}

static int transfer(int request, int file, const void *bytes, size_t count) {
  return simulator_call(request, (uintptr_t)file, (uintptr_t)bytes, count);
}

static bool read_input(void *bytes, size_t count) {
  return transfer(SIMULATOR_READ, input, bytes, count) == (int)count;
}

static bool write_output(const void *bytes, size_t count) {
  return transfer(SIMULATOR_WRITE, output, bytes, count) == (int)count;
}

static void begin_hop(void) {
  memset(stage_ticks, 0, sizeof stage_ticks);
  hop_began = stage_began = ticks();
}

static void end_stage(uint32_t stage) {
  uint32_t now = ticks();
  if (stage < STAGE_COUNT) stage_ticks[stage] += now - stage_began;
  stage_began = now;
}

static void end_hop(replay_result_t *result) {
  result->instructions = (ticks() - hop_began) * INSTRUCTIONS_PER_TICK;
  for (int stage = 0; stage < STAGE_COUNT; stage++) {
    result->stage_instructions[stage] = stage_ticks[stage] * INSTRUCTIONS_PER_TICK;
  }
  result->stack_bytes = stack_peak_bytes();
  result->heap_bytes = heap_peak_bytes();
}

void abort(void) {
  for (;;) simulator_call(SIMULATOR_EXIT, 2, 0, 0);
}

int main(void) {
  static uint8_t wasm[MAX_CORE_BYTES];
  stack_paint();
  int wasm_bytes = transfer(SIMULATOR_READ, open_file("core.wasm", READ_ONLY), wasm, sizeof wasm);
  input = open_file("input", READ_ONLY);
  output = open_file("output", WRITE_ONLY);

  core_observe_stages(end_stage);
  const replay_port_t port = {read_input, write_output, begin_hop, end_hop};
  const char *error = wasm_bytes > 0 ? replay((span_t){wasm, (size_t)wasm_bytes}, &port) : "no core.wasm";
  if (error) transfer(SIMULATOR_WRITE, STANDARD_ERROR, error, strlen(error));
  return error != NULL;
}
