/* An ADS8688 (chip select on D10) and a DAC8564 or DAC8565 (SYNC on D9), on one SPI bus in mode 1 at 8 MHz. */
#include "converters.h"

#include <avr/io.h>
#include <util/delay.h>

#include "board.h"

enum { ADC_SELECT = 1 << PB2, DAC_SELECT = 1 << PB1 };
enum { ADC_NO_OP = 0x00, ADC_MANUAL_CHANNEL = 0xC0, ADC_AUTO_SEQUENCE = 0x01, ADC_RANGE = 0x05, ADC_WRITE = 1 };
enum { DAC_UPDATE_ONE = 0x10 };

/* Manual mode leaves the sequence register free. Read back after each scan, this shows a stuck line or a converter that has reset. */
enum { SIGNATURE = 0xA5 };

static uint8_t transfer(uint8_t byte)
{
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
    return SPDR;
}

static uint8_t adc_register(uint8_t address, uint8_t write, uint8_t value)
{
    PORTB &= (uint8_t)~ADC_SELECT;
    transfer((uint8_t)(address << 1 | write));
    transfer(value);
    value = transfer(0);
    PORTB |= ADC_SELECT;
    return value;
}

/* Returns the conversion of the channel that the command before this one chose. */
static uint16_t adc_command(uint8_t command)
{
    PORTB &= (uint8_t)~ADC_SELECT;
    transfer(command);
    transfer(0);
    uint16_t high = transfer(0);
    uint8_t low = transfer(0);
    PORTB |= ADC_SELECT;
    return (uint16_t)(high << 8 | low);
}

static uint8_t choose(uint8_t input)
{
    return (uint8_t)(ADC_MANUAL_CHANNEL | (input & 7) << 2);
}

void converters_start(void)
{
    PORTB |= ADC_SELECT | DAC_SELECT;
    DDRB |= ADC_SELECT | DAC_SELECT | 1 << PB3 | 1 << PB5;
    SPCR = 1 << SPE | 1 << MSTR | 1 << CPHA;
    SPSR = 1 << SPI2X;
}

void board_configure_inputs(const uint8_t *inputs, uint8_t count)
{
    for (uint8_t i = 0; i < count; i++)
        adc_register((uint8_t)(ADC_RANGE + (inputs[i] & 7)), ADC_WRITE, inputs[i] >> 4);
    adc_register(ADC_AUTO_SEQUENCE, ADC_WRITE, SIGNATURE);
    _delay_us(200); /* for the amplifiers to settle in their new ranges */
}

bool board_sample(const uint8_t *inputs, uint8_t count, uint16_t *samples)
{
    adc_command(choose(inputs[0]));
    for (uint8_t i = 1; i <= count; i++)
        samples[i - 1] = adc_command(i < count ? choose(inputs[i]) : ADC_NO_OP);
    return adc_register(ADC_AUTO_SEQUENCE, 0, 0) == SIGNATURE;
}

void board_output(uint8_t channel, uint16_t count)
{
    PORTB &= (uint8_t)~DAC_SELECT;
    transfer((uint8_t)(DAC_UPDATE_ONE | channel << 1));
    transfer((uint8_t)(count >> 8));
    transfer((uint8_t)count);
    PORTB |= DAC_SELECT;
}
