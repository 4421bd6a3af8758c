vars a, b
cos(a) + cos(a + b) = 1.2
sin(a) + sin(a + b) = 0.5
