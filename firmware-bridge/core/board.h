/* All that the core asks of a board. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stdint.h>

enum { BOARD_ADC_CHANNELS = 8, BOARD_DAC_CHANNELS = 4 };

void board_send(const uint8_t *bytes, uint8_t length);
void board_enable(bool on);
bool board_emergency_stop(void);
void board_output(uint8_t channel, uint16_t count);

/* An input is a channel in the low four bits and the converter's range code in the high four. */
void board_configure_inputs(const uint8_t *inputs, uint8_t count);

/* False if the converter does not prove that it is there and still configured. */
bool board_sample(const uint8_t *inputs, uint8_t count, uint16_t *samples);

#endif
