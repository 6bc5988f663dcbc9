"""From records to a verified plan: offers, the formulation, timetables, reasons, repair and the verifier."""
