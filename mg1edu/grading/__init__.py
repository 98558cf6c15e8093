"""From a class's notebooks to marks. Student code only returns values, which the grader's own process then marks."""
