// The form of a programming question.
