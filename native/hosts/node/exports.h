// The addon's functions, by subject. lib/engine/types.ts has their signatures.
#pragma once

#include "hosts/node/environment.h"

namespace omnifft {

void export_backends(Exports& exports);
void export_libraries(Exports& exports);
void export_planning(Exports& exports);
void export_racing(Exports& exports);
void export_execution(Exports& exports);
void export_operations(Exports& exports);
void export_device(Exports& exports);

}  // namespace omnifft
