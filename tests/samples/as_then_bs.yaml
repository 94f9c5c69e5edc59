# Accepts some a followed by as many b.
input: 'aabb'
blank: ' '
start state: first
synonyms:
  done: {R: accept}
table:
  first:
    a: {write: ' ', R: rightwards}
    ' ': done
  rightwards:
    [a, b]: R
    ' ': {L: last}
  last:
    b: {write: ' ', L: leftwards}
  leftwards:
    [a, b]: L
    ' ': {R: first}
  accept:
