// The language of examples/grammars/nmea.rs.

#include <stdbool.h>
#include <stddef.h>

%%{
    machine nmea;
    alphtype unsigned char;

    field = (0x20..0x7e - [!$*,])*;
    main := [$!] [A-Z0-9]+ (',' field)* '*' [0-9A-F]{2} '\r'? '\n';

    write data;
}%%

bool ragel_nmea(const unsigned char *p, size_t length) {
    const unsigned char *pe = p + length;
    int cs;
    %% write init;
    %% write exec;
    return cs >= nmea_first_final;
}

int ragel_nmea_start(void) { return nmea_start; }

bool ragel_nmea_is_final(int cs) { return cs >= nmea_first_final; }

#define cs (*state)

bool ragel_nmea_push(int *state, unsigned char byte) {
    const unsigned char *p = &byte, *pe = p + 1;
    %% write exec;
    return cs != nmea_error;
}
