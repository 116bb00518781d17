#include "machine/executor.h"

namespace reliquary::machine {

Done Executor::execute(const Command& command) {
  if (!is_in_transaction()) begun_at_ = command.place;
  return base::at_place(command.place, [&] { return perform(command); });
}

void Executor::finish() {
  if (!is_in_transaction()) return;
  perform({AbortTransaction{}});
  throw base::Error{base::Fault::refused,
                    "this transaction was never ended, and has been rolled back"}
      .at(begun_at_);
}

}  // namespace reliquary::machine
