# make                          the image, build/bridge.hex
# make flash PORT=/dev/ttyACM0  write it to an Arduino Uno
# make check                    warnings, cppcheck, and the core's tests under sanitizers
# make emulator                 the image and the simavr library that the host's tests load

BAUD ?= 1000000
SIMAVR_INCLUDE ?= /usr/include/simavr

CORE := $(wildcard core/*.c)
UNO := $(wildcard uno/*.c)
COMMON := $(wildcard core/*.h uno/*.h) Makefile
STRICT := -std=gnu11 -Wall -Wextra -Werror -Wshadow -Icore
TARGET := -DF_CPU=16000000UL -DBAUD=$(BAUD)UL

.PHONY: all flash check emulator clean FORCE
.DELETE_ON_ERROR:

all: build/bridge.hex

# Rewritten only when BAUD changes, so that the image follows it.
build/baud: FORCE
	@mkdir -p build
	@echo $(BAUD) | cmp -s - $@ || echo $(BAUD) > $@

build/bridge.elf: $(CORE) $(UNO) $(COMMON) build/baud
	avr-gcc $(STRICT) $(TARGET) -mmcu=atmega328p -O2 -flto -o $@ $(CORE) $(UNO)
	avr-size $@

build/bridge.hex: build/bridge.elf
	avr-objcopy -O ihex -j .text -j .data $< $@

build/bridge.bin: build/bridge.hex
	avr-objcopy -I ihex -O binary $< $@

build/libemulator.so: emulator/emulator.c Makefile | build/baud
	$(CC) $(STRICT) -isystem $(SIMAVR_INCLUDE) -O2 -shared -fPIC -o $@ $< -lsimavr -lelf

build/core_tests: tests/core_tests.c $(CORE) $(COMMON) | build/baud
	$(CC) $(STRICT) -Wconversion -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -o $@ $< $(CORE)

emulator: build/bridge.bin build/libemulator.so

flash: build/bridge.hex
	$(if $(PORT),,$(error Name the board's port, as in: make flash PORT=/dev/ttyACM0))
	avrdude -p atmega328p -c arduino -b 115200 -P "$(PORT)" -U flash:w:$<:i

check: all emulator build/core_tests
	cppcheck --quiet --error-exitcode=1 --std=c11 --enable=warning,performance,portability --library=avr \
		-Icore $(TARGET) core uno emulator tests
	build/core_tests

clean:
	rm -rf build
