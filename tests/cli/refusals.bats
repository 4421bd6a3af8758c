#!/usr/bin/env bats
# Text that could be read as another system than was meant: each has its cause and its fix.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

@test "an error gives file, line and column, and shows the place" {
    refuses 'x = 1\nαβ + * 2' 2:6 "unexpected '*'"
    same "$(tail -n 2 <<<"$stderr")" $'  αβ + * 2\n       ^'
}

@test "xy beside x and y" {
    refuses 'x + y\nxy = 1' 2:1 'product of other names' 'x*y'
    reads 'vars x, y, xy\nx + y + xy' 'vars x, y, xy' 'x + y + xy'
}

@test "1/2x" {
    refuses '1/2x = 1' 1:4 'ambiguous division' '(1/2)*x'
}

@test "a decimal comma" {
    refuses 'x = 0,5' 1:6 'comma between digits' '0.5'
}

@test "2e-3 where e is an unknown" {
    refuses 'e*x = 2e-3; e = 1' 1:7 'ambiguous' '2*10^-3'
}

@test "functions and irrational constants" {
    refuses 'sin(x)' 1:1 'function' 'unknown of its own'
    refuses 'x = sqrt(2)' 1:5 'function' 's^2 = 2'
    refuses 'x = √2' 1:5 'square root' 's^2 = 2'
    refuses 'x = pi' 1:5 'not an exact number' 'let pi'
}

@test "exponents that are not whole numbers" {
    refuses 'x^0.5 = 2' 1:3 'whole number' 's^2 = x'
    refuses '2^x = 8' 1:3 'unknown in an exponent'
}

@test "exponents and divisors are judged by their values" {
    reads 'x^((y + 1)^2 - y^2 - 2y + 1)' 'vars x, y' 'x^2'
    reads 'let a = (x + 2) - x; a(y) = 1' 'vars x, y' '2*y - 1'
    refuses 'x^(y/y)' 1:3 'unknown in an exponent'
    refuses '1/((x + 1)^2 - x^2 - 2x - 1)' 1:28 'division by zero'
    refuses 'let a = 1/x - 1/x; y/a' 1:22 'division by zero'
}

@test "a function definition" {
    refuses 'f(x) = x^2 - 1' 1:1 'looks like a function' 'equation itself'
}

@test "an inequality" {
    refuses 'x^2 = 1; x > 0' 1:12 'inequality' '--real'
    refuses 'x != 0' 1:3 'inequality'
}

@test "a title" {
    refuses 'Two circles\nx = 1' 1:1 'title' '#'
    refuses 'Katsura-3\nx = 1' 1:1 'title'
    refuses 'cyclic3\nx = 1' 1:1 'title'
}

@test "an i that leaves too few unknowns" {
    refuses 'x + i = 1; x - i = 2' 1:5 'imaginary unit' 'vars'
}

@test "a name missing from vars" {
    refuses 'vars x\nx + y' 2:5 "'y' is missing from vars"
}

@test "empty input" {
    refuses '' 1:1 'empty'
    refuses '# nothing\n' 1:1 'empty'
    refuses 'vars x' 1:1 'no equations'
    refuses '1 = 2' 1:1 'no unknowns'
}

@test "numbers from other languages" {
    refuses 'x = 1 000' 1:7 'no operator'
    refuses 'x = 1_000' 1:6 'grouped'
    refuses 'y = 0x1F' 1:5 'hexadecimal'
    refuses 'x = 1.5d-3' 1:8 'Fortran'
    refuses 'x = 1.2.3' 1:8 'no operator'
}

@test "numbered equations" {
    refuses '1. x + y = 3' 1:1 "equation's number" '2*x'
    refuses '(1) x + y = 3' 1:1 "equation's number"
    refuses 'x + y = 3   (1)' 1:13 'number an equation' '#'
    refuses 'x = 0.1(6)' 1:8 'repeat decimals'
    reads '2.x - (2)*y' 'vars x, y' '2*x - 2*y'
}

@test "a separator without --batch" {
    refuses 'x - 1;\n---\ny - 2;' 2:1 '--batch'
}

@test "doubtful lets" {
    refuses 'let a = 2, b = 3; x = a + b' 1:12 'another constant' 'put let'
    refuses 'let f = x^2 - 1; f(y) = 2' 1:18 'takes no argument'
    exits 3 -e 'let a = 2; ax^2 + y = 1'
    says 'let a has no effect'
}

@test "text from other programs" {
    refuses 'x^2 == Sqrt[2]' 1:8 'function'
    refuses 'poly f = x^2 - 2;' 1:1 'word'
    refuses 'x^2 = 1 for x' 1:9 'word'
    refuses 'x = 1 + 2j' 1:10 'imaginary unit' 'write I'
    refuses 'x = 1d-3' 1:6 'Fortran'
    reads '2j + 3d-3; j - d' 'vars d, j' '3*d + 2*j - 3' '-d + j'
}

@test "a let inside an unclosed let" {
    refuses 'let a = (b c\nlet d = e' 2:1 'starts a statement'
}

@test "other doubtful text" {
    refuses 'x = y = 1' 1:7 "second '='"
    refuses 'x(1) + x(2)' 1:1 'x[1]'
    refuses 'x = 1 and y = 2' 1:7 'word'
    refuses 'x = a\nlet a = 2' 1:5 'define it first'
    refuses 'x = 1/0' 1:7 'division by zero'
    refuses '(x + 1' 1:1 'never closed'
    refuses 'x = \xe9' 1:5 'not UTF-8'
    refuses 'x = 1\0 + y' 1:6 'U+0000'
    refuses 'х = 1' 1:1 'U+0445'
}
