// The virtual board's program: replays hops from standard input through the core named.
#include <stdio.h>

#include "replay.h"

static bool read_input(void *bytes, size_t count) {
  return fread(bytes, 1, count, stdin) == count;
}

static bool write_output(const void *bytes, size_t count) {
  return fwrite(bytes, 1, count, stdout) == count;
}

int main(int count, char **arguments) {
  static uint8_t wasm[MAX_CORE_BYTES];
  FILE *file = count > 2 ? fopen(arguments[2], "rb") : NULL;
  if (!file) return 2;
  const replay_port_t port = {.read = read_input, .write = write_output};
  const char *error = replay(wasm, fread(wasm, 1, sizeof wasm, file), &port);
  if (error) fprintf(stderr, "%s\n", error);
  return error != NULL;
}
