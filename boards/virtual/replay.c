// Feeds exact hops to the core and passes on its records.
#include "replay.h"

const char *replay(span_t wasm, const replay_port_t *port) {
  static core_config_t config;
  static replay_hop_t hop;
  if (!port->read(&config, sizeof config)) return "no configuration";
  if (core_load(wasm) != CORE_FAULT_NONE || !core_reset(&config)) return core_error();

  for (bool more = true; more;) {
    more = port->read(&hop, sizeof hop);
    span_t records;
    replay_result_t result = {0};
    if (port->begin_measuring) port->begin_measuring();
    if (!(more ? core_process(hop.samples, hop.lost_hops, &records) : core_finish(&records))) {
      return core_error();
    }
    if (port->end_measuring) port->end_measuring(&result);
    result.record_bytes = (uint32_t)records.count;
    if (!port->write(&result, sizeof result) || !port->write(records.bytes, records.count)) {
      return "cannot write the records";
    }
  }
  core_unload();
  return NULL;
}
