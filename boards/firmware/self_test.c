// Plays a tone to the core, which must keep up, give well-formed records and show the tone in its spectrum.
#include "self_test.h"

#include <string.h>

#include "hal.h"

#define TEST_HOPS 12
#define HOP_US (1000000ull * HOP_SAMPLES / SAMPLE_RATE_HZ)
// 312.5 Hz.
#define TONE_PERIOD_SAMPLES 32
#define TONE_BIN (FRAME_SAMPLES / TONE_PERIOD_SAMPLES)
// 101 degrees, as from a source 8 cm deep.
#define MICROPHONE_LAG_SAMPLES 9

// Two parabolas: a sine but for small odd harmonics.
static int16_t tone(int sample) {
  const int half = TONE_PERIOD_SAMPLES / 2;
  int within = sample % half;
  return (int16_t)((sample / half % 2 ? -100 : 100) * within * (half - within));
}

static bool is_well_formed(span_t records) {
  size_t at = 0;
  while (at + sizeof(record_header_t) <= records.count) {
    record_header_t header;
    memcpy(&header, records.bytes + at, sizeof header);
    at += sizeof header + header.bytes;
  }
  return at == records.count;
}

static bool shows_tone(span_t records, uint32_t hop) {
  struct {
    record_header_t header;
    hop_record_t body;
  } first;
  if (records.count < sizeof first) return false;
  memcpy(&first, records.bytes, sizeof first);
  if (first.header.type != RECORD_TYPE_HOP || first.body.hop != hop) return false;
  // The first frames are not yet full.
  if (hop < 2) return true;
  for (int bin = 0; bin < BIN_COUNT; bin++) {
    if (bin != TONE_BIN && first.body.levels[bin] >= first.body.levels[TONE_BIN]) return false;
  }
  return true;
}

uint8_t self_test(hop_samples_t scratch) {
  static const core_config_t CONFIG = {
      .channels = 2,
      .sample_rate_milli_hz = SAMPLE_RATE_HZ * 1000,
      .sound_speed_mm_per_s = DEFAULT_SOUND_SPEED_MM_PER_S,
      .no_breath_ms = DEFAULT_NO_BREATH_MS,
  };
  for (int i = 0; i < HOP_SAMPLES; i++) {
    scratch[2 * i] = tone(i + MICROPHONE_LAG_SAMPLES);
    scratch[2 * i + 1] = tone(i);
  }
  if (!core_reset(&CONFIG)) return CORE_FAULT_TRAPPED;

  span_t records;
  uint64_t began_us = hal_time_us();
  for (uint32_t hop = 0; hop < TEST_HOPS; hop++) {
    if (!core_process(scratch, 0, &records)) return CORE_FAULT_TRAPPED;
    if (!is_well_formed(records) || !shows_tone(records, hop)) return CORE_FAULT_FAILED_SELF_TEST;
  }
  if (hal_time_us() - began_us > TEST_HOPS * HOP_US) return CORE_FAULT_FAILED_SELF_TEST;
  if (!core_finish(&records)) return CORE_FAULT_TRAPPED;
  return is_well_formed(records) ? CORE_FAULT_NONE : CORE_FAULT_FAILED_SELF_TEST;
}
