// Reads merged entries into members.
#ifndef MODEL_MEMBER_MEMBER_H
#define MODEL_MEMBER_MEMBER_H

#include "model/entry.h"

Member member_read(Loader *loader, const Entry *entry);
RunSpec member_read_run(Loader *loader, const Entry *entry);

// ---- For each kind. False after an error that leaves the member unusable.

bool member_read_table(Loader *loader, const Entry *entry, Member *member);
bool member_read_lookup(Loader *loader, const Entry *entry, Member *member);
bool member_read_part(Loader *loader, const Entry *entry, Member *member);
bool member_read_event(Loader *loader, const Entry *entry, Member *member);
bool member_read_random(Loader *loader, const Entry *entry, Member *member);
// A flow's `rate`, `back`, `amount` and `with`.
bool member_read_rates(Loader *loader, const Entry *entry, Member *member);
bool member_read_continuous(Loader *loader, const Entry *entry);
bool member_read_function(Loader *loader, const Entry *entry, Member *member);

// ---- For their keys. Each gives NULL, or a word without text, if the key was left out.

Word member_word(Loader *loader, const Entry *entry, const char *key);
const Expr *member_expr(Loader *loader, const Entry *entry, const char *key);
// `what` is what the path must name.
const Expr *member_path(Loader *loader, const Entry *entry, const char *key, const char *what);
// The file that the field names. NULL after an error.
const Csv *member_csv(Loader *loader, const Entry *entry, const Field *field);
// Gives the table what `dates` and `missing` say. False after an error.
bool member_read_conventions(Loader *loader, const Entry *entry, Table *table);
// A copy that lasts, for member_with_file.
KeptEntry *member_keep_entry(Loader *loader, const Entry *entry);
// Logs that the entry needs something, unless an earlier error may be why it lacks it.
void member_report_lack(Loader *loader, const Entry *entry, const char *what, const char *remedy);

#endif
