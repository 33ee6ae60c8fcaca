/* The stuffing is that of Cheshire and Baker (1999), "Consistent Overhead Byte Stuffing": each zero becomes the distance to the next. */
#include "frame.h"

static uint32_t crc_table[256];

void frame_init(void)
{
    for (uint16_t i = 0; i < 256; i++) {
        uint32_t crc = i;
        for (uint8_t bit = 0; bit < 8; bit++)
            crc = (crc & 1) ? (crc >> 1) ^ 0x82F63B78UL : crc >> 1;
        crc_table[i] = crc;
    }
}

uint32_t frame_crc(const uint8_t *bytes, uint8_t length)
{
    uint32_t crc = 0xFFFFFFFFUL;
    while (length--)
        crc = crc_table[(uint8_t)crc ^ *bytes++] ^ (crc >> 8);
    return ~crc;
}

uint8_t frame_encode(const uint8_t *message, uint8_t length, uint8_t *frame)
{
    uint32_t crc = frame_crc(message, length);
    uint8_t *next = frame;
    *next++ = 0;
    *next++ = 0;
    for (uint8_t i = 0; i < length; i++)
        *next++ = message[i];
    for (uint8_t i = 0; i < 4; i++, crc >>= 8)
        *next++ = (uint8_t)crc;
    *next = 0;
    for (uint8_t distance = 1; --next != frame; distance++) {
        if (*next == 0) {
            *next = distance;
            distance = 0;
        }
    }
    return (uint8_t)(length + FRAME_OVERHEAD);
}

uint8_t frame_parse(struct frame_parser *parser, uint8_t byte)
{
    uint8_t length = parser->length, *bytes = parser->bytes;
    if (byte != 0) {
        if (length < sizeof parser->bytes)
            bytes[length] = byte;
        if (length <= sizeof parser->bytes)
            parser->length++;
        return 0;
    }
    parser->length = 0;
    if (length < 6 || length > sizeof parser->bytes)
        return 0;
    for (uint8_t at = 0; at < length;) {
        uint8_t distance = bytes[at];
        if (distance > length - at)
            return 0;
        bytes[at] = 0;
        at = (uint8_t)(at + distance);
    }
    uint32_t crc = frame_crc(bytes + 1, (uint8_t)(length - 5));
    for (uint8_t at = (uint8_t)(length - 4); at < length; at++, crc >>= 8) {
        if (bytes[at] != (uint8_t)crc)
            return 0;
    }
    return (uint8_t)(length - 5);
}
