#ifndef CONVERTERS_H
#define CONVERTERS_H

/* Sets up the bus, and writes to neither converter. */
void converters_start(void);

#endif
