"""What several parts of the package share. It is private, and knows nothing of queues.

| Module                         | Holds                                          |
|--------------------------------|------------------------------------------------|
| `checks`                       | Checks on arguments                            |
| `quadrature`                   | Numerical integration                          |
| `drawing`, `table`             | How a result shows itself in a notebook        |
| `card_widget`, `screen_reader` | Notebook cards in Colab and in screen readers  |
"""
