/* The protocol of docs/bridge.md. A board calls bridge_receive for each byte and guard_millisecond each millisecond. */
#ifndef BRIDGE_H
#define BRIDGE_H

#include "frame.h"
#include "guard.h"

enum { PROTOCOL_VERSION = 1, HEADER_SIZE = 3, SETUP_SIZE = 38, INPUTS_MAX = 6, REPLY = 8 };

enum request { HELLO, SETUP, READ, ARM, WRITE, SAFE, CLEAR };

enum state { STATE_BLANK, STATE_IDLE, STATE_ARMED };

struct bridge {
    struct guard guard;
    struct frame_parser parser;
    bool greeted;
    uint16_t sequence;   /* of the newest request */
    uint8_t input_count; /* 0 until a setup is accepted */
    uint8_t inputs[INPUTS_MAX];
};

void bridge_start(struct bridge *bridge, const struct memory *memory);
void bridge_receive(struct bridge *bridge, uint8_t byte);

#endif
