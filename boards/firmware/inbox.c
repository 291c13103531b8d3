// What comes from the host. A frame opens with a zero, so bytes long after the last zero are text.
#include "inbox.h"

#include "console.h"
#include "frame.h"
#include "hal.h"
#include "outbox.h"
#include "requests.h"
#include "stream.h"

#define QUIET_US 100000

static uint8_t received[256];
static size_t received_count, taken_count;
static uint64_t received_us, text_from_us;

static frame_decoder_t decoder;
static frame_t request;
static bool request_waits, interrupt_waits;
static uint32_t damaged_frames;

static void take(uint8_t byte) {
  bool is_text = received_us >= text_from_us;
  frame_progress_t progress = frame_decode(&decoder, byte, &request);
  request_waits = progress == FRAME_COMPLETE;
  if (progress == FRAME_DAMAGED && !is_text) damaged_frames++;

  interrupt_waits = is_text && byte == CONSOLE_INTERRUPT && stream_is_active();
  if (byte == 0) {
    text_from_us = received_us + QUIET_US;
  } else if (is_text && !stream_is_active()) {
    console_take((char)byte);
  }
}

// Ctrl-C stops a stream that a dead host left running. Silence after it shows that it is no damaged frame.
static void obey_interrupt(void) {
  if (!interrupt_waits || hal_time_us() - received_us < QUIET_US) return;
  stream_stop();
  if (stream_is_active()) return;
  outbox_text("\r\n");
  console_take(CONSOLE_INTERRUPT);
  interrupt_waits = false;
}

bool inbox_step(void) {
  if (!outbox_can_reply()) return false;
  if (request_waits) {
    request_waits = !request_serve(&request);
    return !request_waits;
  }
  if (taken_count == received_count) {
    taken_count = 0;
    received_count = hal_link_read(received, sizeof received);
    if (received_count == 0) {
      obey_interrupt();
      return false;
    }
    received_us = hal_time_us();
  }
  while (taken_count < received_count && !request_waits && outbox_can_reply()) take(received[taken_count++]);
  return true;
}

uint32_t inbox_damaged_frames(void) {
  return damaged_frames;
}
