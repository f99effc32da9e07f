/* Writing the record as a bundle, on the root and after record_state, whatever the disk does. */
#ifndef GSIS_SAVING_H
#define GSIS_SAVING_H

#include "gsis-solve/io/record.h"

/* If it cannot be written, the run goes on with a warning, and the earlier checkpoint stays. */
void save_checkpoint(const Record *record);

/* If its file cannot be written, the run fails, but leaves the result in the scratch folder. */
void save_result(const Record *record);

#endif
