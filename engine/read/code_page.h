// Signs that text which was read as Windows-1252 was saved in some other code page.
#ifndef READ_CODE_PAGE_H
#define READ_CODE_PAGE_H

// The first word of the converted text that no Western language could have, or NULL.
const char *code_page_find_garbled(const char *text);

#endif
