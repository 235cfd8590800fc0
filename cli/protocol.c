/* One question a line, and 1, 0 or skip a line. */
#include "cli/protocol.h"

#include "cli/cli.h"
#include "oracle/question.h"

#include <inttypes.h>

enum { QUESTION_SIZE = sizeof(QuestionText) };

static void fill_output(Exchange *exchange) {
    Cursor *at = &exchange->written;
    while (at->question < exchange->count && exchange->size + QUESTION_SIZE <= PIPE_BUFFER) {
        const sure_question *question = &exchange->questions[at->question];
        QuestionText line = sure__spell_question(question);
        size_t size = strlen(line.text);
        line.text[size++] = '\n';
        for (; at->repeat < question->repeats && exchange->size + size <= PIPE_BUFFER;
             at->repeat++, exchange->owed++) {
            memcpy(exchange->out + exchange->size, line.text, size);
            exchange->size += size;
        }
        if (at->repeat == question->repeats)
            *at = (Cursor){at->question + 1, 0};
    }
}

void exchange_start(Exchange *exchange) {
    uint64_t calls = 0;
    for (size_t i = 0; i < exchange->count; i++)
        calls += exchange->questions[i].repeats;
    if (exchange->dialogue->marks_rounds)
        exchange->size =
            (size_t)snprintf(exchange->out, QUESTION_SIZE, "round %" PRIu64 "\n", calls);
    exchange->dialogue->answered = (Cursor){0};
    fill_output(exchange);
}

void exchange_sent(Exchange *exchange, size_t size) {
    exchange->sent += size;
    if (exchange->sent == exchange->size) {
        exchange->sent = exchange->size = 0;
        fill_output(exchange);
    }
}

static void note_answers(Exchange *exchange) {
    sure_journal_note(exchange->dialogue->journal, exchange->dialogue->answered.question,
                      exchange->unnoted[1], exchange->unnoted[0]);
    exchange->unnoted[0] = exchange->unnoted[1] = 0;
}

static bool take_reply(Exchange *exchange) {
    Dialogue *dialogue = exchange->dialogue;
    Text reply = {dialogue->reply, dialogue->reply_size};
    reply.size -= reply.size > 0 && reply.start[reply.size - 1] == '\r';
    reply = trimmed(reply);
    dialogue->reply_size = 0;
    bool may_skip = exchange->questions[0].kind == SURE_REACHED,
         skips = may_skip && is_word(reply, "skip");
    if (!skips && (reply.size != 1 || (reply.start[0] != '0' && reply.start[0] != '1')))
        return GIVE_UP("the oracle's answer %" PRIu64 " is \"%s\", not 1 or 0%s",
                       dialogue->answers + 1, excerpt(reply).text, may_skip ? " or skip" : "");
    dialogue->out_of_step = exchange->owed == 0;
    if (dialogue->out_of_step)
        return GIVE_UP("the oracle gave more answers than its %" PRIu64 " questions%s",
                       dialogue->answers,
                       dialogue->marks_rounds ? "; a line \"round K\" takes none" : "");
    bool yes = reply.start[0] == '1';
    Cursor *at = &dialogue->answered;
    exchange->owed--;
    dialogue->answers++;
    uint32_t *yeses = &exchange->yeses[at->question];
    *yeses = skips || *yeses == SURE_SKIP ? SURE_SKIP : *yeses + yes;
    exchange->unnoted[yes] += !skips;
    if (++at->repeat == exchange->questions[at->question].repeats) {
        note_answers(exchange);
        *at = (Cursor){at->question + 1, 0};
    }
    return true;
}

bool exchange_receive(Exchange *exchange, Text bytes) {
    Dialogue *dialogue = exchange->dialogue;
    bool fine = true;
    for (const char *c = bytes.start; c < end_of_text(bytes) && fine; c++) {
        if (*c != '\n')
            dialogue->reply[dialogue->reply_size++] = *c;
        if (*c == '\n' || dialogue->reply_size == REPLY_SHOWN)
            fine = take_reply(exchange);
    }
    note_answers(exchange);
    return sure_journal_flush(dialogue->journal) && fine;
}
