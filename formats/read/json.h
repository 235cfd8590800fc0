/* The syntax of JSON (RFC 8259). NaN passes for a number, as Python writes it. */
#pragma once

#include "formats/read/scanner.h"

#define RECORD_SEPARATOR '\x1e' /* of a sequence (RFC 7464) */

/* Keeps as much of its start as fits. It may be in single quotes. */
sure_status take_string(Scanner *scanner, ShortText *start);

/* With its colon. */
sure_status take_key(Scanner *scanner, ShortText *key);

/* Goes to the next item of an array or an object, or tells that there is none. */
bool has_item(Scanner *scanner, size_t taken, char closing);

bool take_null(Scanner *scanner);
sure_status pass_value(Scanner *scanner);

/* How far a format is looked for, and a scanner of no more than that which words no errors. */
enum { JSON_HEAD = 1 << 20 };
Scanner scan_json_head(Source *source, Source *muted);
