"""What several parts of the package share. It is private, and knows nothing of queues.

| Module                         | Holds                                          |
|--------------------------------|------------------------------------------------|
| `checks`                       | Checks on arguments                            |
| `quadrature`                   | Integration, for the laws and all above them   |
| `drawing`, `table`             | How a result shows itself in a notebook        |
| `card_widget`, `screen_reader` | What the cards need in Colab, and to be spoken |
"""
