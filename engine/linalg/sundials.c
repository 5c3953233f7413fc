#include "linalg/sundials.h"

#if SUNDIALS_VERSION_MAJOR >= 7

SUNContext sundials_context_new(void) {
    SUNContext context = NULL;
    SUNLogger logger = NULL;
    if (SUNContext_Create(SUN_COMM_NULL, &context) != 0)
        return NULL;
    if (SUNContext_ClearErrHandlers(context) == 0 && SUNContext_GetLogger(context, &logger) == 0 &&
        (!logger || (SUNLogger_SetErrorFilename(logger, "/dev/null") == 0 &&
                     SUNLogger_SetWarningFilename(logger, "/dev/null") == 0)))
        return context;
    (void)SUNContext_Free(&context);
    return NULL;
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
    if (cvode && CVodeSetErrFile(cvode, NULL) != CV_SUCCESS)
        CVodeFree(&cvode);
    return cvode;
}

#endif
