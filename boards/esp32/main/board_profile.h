// How the board is wired: an ESP32 DevKit with the front end of docs/hardware.md.
#pragma once

#define BOARD_NAME "esp32-devkit"

// Continuous mode has ADC1 only. Channel 6 is GPIO 34 and channel 7 is GPIO 35.
#define BOARD_FORCE_CHANNEL ADC_CHANNEL_6
#define BOARD_MICROPHONE_CHANNEL ADC_CHANNEL_7
// The widest range, for signals that rest at half of 3.3 V.
#define BOARD_ADC_ATTENUATION ADC_ATTEN_DB_12

#define BOARD_LED_PIN GPIO_NUM_2
#define BOARD_LED_LIT_LEVEL 1

// The DevKit's USB bridge.
#define BOARD_UART UART_NUM_0
#define BOARD_UART_TX_PIN 1
#define BOARD_UART_RX_PIN 3
