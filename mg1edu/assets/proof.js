// The form of a proof: its steps, to be put in order.
