x^2 = 4
---
# A comment.
x^3 = 1
---
y = 1; z = y/4
