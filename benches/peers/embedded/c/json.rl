// The language of benches/grammars/json_bytes.rs, with a stack of the same depth.

#include <stdbool.h>
#include <stddef.h>

#define DEPTH 32

%%{
    machine json;
    alphtype unsigned char;
    prepush { if (top == DEPTH) return false; }

    ws      = [ \t\r\n]*;
    escape  = ["\\/bfnrt] | 'u' xdigit{4};
    string  = '"' ((0x20..0xff - ["\\]) | '\\' escape)* '"';
    number  = '-'? ('0' | [1-9] digit*) ('.' digit+)? ([eE] [+\-]? digit+)?;
    value   = string | number | 'true' | 'false' | 'null'
            | '[' @{ fcall array; } | '{' @{ fcall object; };
    member  = string ws ':' ws value;
    array  := ws (value ws (',' ws value ws)*)? ']' @{ fret; };
    object := ws (member ws (',' ws member ws)*)? '}' @{ fret; };
    main   := ws value ws;

    write data;
}%%

bool ragel_json(const unsigned char *p, size_t length) {
    const unsigned char *pe = p + length;
    int cs, top, stack[DEPTH];
    %% write init;
    %% write exec;
    return cs >= json_first_final;
}

struct json { int state, depth, returns[DEPTH]; };

int ragel_json_start(void) { return json_start; }

bool ragel_json_is_final(int cs) { return cs >= json_first_final; }

#define cs (machine->state)
#define top (machine->depth)
#define stack (machine->returns)

bool ragel_json_push(struct json *machine, unsigned char byte) {
    const unsigned char *p = &byte, *pe = p + 1;
    %% write exec;
    return cs != json_error;
}
