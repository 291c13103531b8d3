# The ESP32 firmware. Build it with `npm run build:esp32`, which supplies core.wasm and wasm3.
cmake_minimum_required(VERSION 3.22)

include($ENV{IDF_PATH}/tools/cmake/version.cmake)
if("$ENV{IDF_VERSION}" VERSION_LESS "5.5.2")
  message(FATAL_ERROR "ESP-IDF $ENV{IDF_VERSION} loses ADC samples in continuous mode. Use 5.5.2 or later.")
endif()
if(NOT EXISTS "${WASM3_DIR}/wasm3.h")
  message(FATAL_ERROR "wasm3's sources are missing. Run `npm run build:esp32` once; idf.py works after that.")
endif()

set(FIRMWARE_DIR "${CMAKE_CURRENT_LIST_DIR}/../firmware")
set(CORE_WASM "${CMAKE_CURRENT_LIST_DIR}/../../build/core.wasm")

include($ENV{IDF_PATH}/tools/cmake/project.cmake)
idf_build_set_property(MINIMAL_BUILD ON)
project(auscult)
