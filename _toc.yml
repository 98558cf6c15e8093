format: jb-book
root: book/welcome
parts:
  - caption: Chapters
    numbered: 2
    chapters:
      - file: book/01-queue-from-scratch
      - file: book/02-residual-time
      - file: book/03-pollaczek-khinchine
      - file: book/04-supplementary-variables
      - file: book/05-departure-points
      - file: book/06-busy-periods
      - file: book/07-waiting-time
      - file: book/08-who-goes-next
      - file: book/09-vacations
      - file: book/10-real-server
  - caption: Going further
    numbered: 2
    chapters:
      - file: book/11-finite-room
      - file: book/12-batches-and-breakdowns
      - file: book/13-next-door
  - caption: Try it
    chapters:
      - file: book/review
      - file: book/your-queue
  - caption: Teaching
    chapters:
      - file: book/teaching
  - caption: Reference
    chapters:
      - file: book/notation
      - file: book/formulas
      - file: book/api
      - file: book/further-reading
