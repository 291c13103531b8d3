# The HAL, and the portable firmware above it.
idf_component_register(
  SRC_DIRS . "${FIRMWARE_DIR}"
  PRIV_INCLUDE_DIRS "${FIRMWARE_DIR}"
  PRIV_REQUIRES esp_adc esp_driver_gpio esp_driver_uart esp_partition esp_timer wasm3
  EMBED_FILES "${CORE_WASM}")
