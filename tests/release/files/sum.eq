let r = 1
x = r + c
