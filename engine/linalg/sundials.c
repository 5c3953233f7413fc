#include "linalg/sundials.h"

#if SUNDIALS_VERSION_MAJOR >= 7

SUNContext sundials_context_new(void) {
    SUNContext context = NULL;
    SUNLogger logger = NULL;
    if (SUNContext_Create(SUN_COMM_NULL, &context) != 0)
        return NULL;
    SUNContext_ClearErrHandlers(context);
    if (SUNContext_GetLogger(context, &logger) == 0 && logger) {
        SUNLogger_SetErrorFilename(logger, "/dev/null");
        SUNLogger_SetWarningFilename(logger, "/dev/null");
    }
    return context;
}

void *sundials_cvode_new(int method, SUNContext context) {
    return CVodeCreate(method, context);
}

#else

SUNContext sundials_context_new(void) {
    SUNContext context = NULL;
    return SUNContext_Create(NULL, &context) == 0 ? context : NULL;
}

void *sundials_cvode_new(int method, SUNContext context) {
    void *cvode = CVodeCreate(method, context);
    if (cvode)
        CVodeSetErrFile(cvode, NULL);
    return cvode;
}

#endif
