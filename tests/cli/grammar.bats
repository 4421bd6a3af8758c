#!/usr/bin/env bats
load helpers

@test "numbers are exact" {
    reads '0.1x + .5y + 2. + 1e-3z + 1.5E+2w' 'vars w, x, y, z' '150*w + 1/10*x + 1/2*y + 1/1000*z + 2'
    reads 'x = 123456789012345678901234567890' 'vars x' 'x - 123456789012345678901234567890'
}

@test "I and i are the unit unless declared" {
    reads 'x = 2i + I' 'vars x' 'x - 3*I'
    reads 'vars i, x\nx = i*I; i = 1' 'vars i, x' '-I*i + x' 'i - 1'
}

@test "names, and their natural order" {
    reads 'x10 + x2 + X + α + a_1 + x[1]' 'vars X, a_1, x2, x10, x[1], α' 'X + a_1 + x2 + x10 + x[1] + α'
}

@test "precedence and juxtaposition" {
    reads '-x^2 == 2^3^2' 'vars x' '-x^2 - 512'
    reads '2x**2 + x y + 3(x + 1)(x - 1)' 'vars x, y' '5*x^2 + x*y - 3'
    reads 'x/2/3 - 6/2*y + 2^-1' 'vars x, y' '1/6*x - 3*y + 1/2'
}

@test "let names constants and subexpressions" {
    reads '# Circles.\nlet r = 1.5 # radius\nlet d = x^2 + y^2\nd = r^2' 'vars x, y' 'x^2 + y^2 - 9/4'
}

@test "a zero of a denominator is no solution" {
    exits 0 -r --no-header -e '(x^2-1)/(x-1)'
    prints '-1 1 0'
    exits 0 -r --no-header -e 'x^-2 = 4; y*(y - x)/y'
    prints '-0.5 -0.5 1 0' '0.5 0.5 1 0'
    exits 0 --no-header -e 'x/(1/x)'
    prints
}

@test "equations end at a semicolon, a comma or the line's end" {
    reads 'a; b, c\nd' 'vars a, b, c, d' a b c d
}

@test "equations continue where they must" {
    reads '(x\n+ 1)' 'vars x' 'x + 1'
    reads 'x +\n\n1' 'vars x' 'x + 1'
    reads 'x \\\n+ 1' 'vars x' 'x + 1'
    reads 'x\n^ 2\n* 6\n/ 2\n= 1' 'vars x' '3*x^2 - 1'
}

@test "a leading sign continues only where equations are terminated" {
    reads 'x\n- y' 'vars x, y' x -y
    reads 'x\n- y;\ny' 'vars x, y' 'x - y' y
    refuses 'x\ny\n- 1; x' 3:1 'end all of them, or none'
}

@test "pasted forms" {
    reads '[x² − 1, 2·y × x]' 'vars x, y' 'x^2 - 1' '2*x*y'
    reads '{x\xc2\xa0== 1,\n y⁻¹ y^2}' 'vars x, y' 'x - 1' '(y^2)/(y)'
}

@test "saved forms" {
    for text in 'x - 1\r\n\r\ny\r\n' 'x - 1\ry' '\xef\xbb\xbfx - 1\ny' '# caf\xe9\nx - 1\ny'; do
        reads "$text" 'vars x, y' 'x - 1' y
    done
    for encoding in UTF-16 UTF-16LE UTF-16BE; do
        printf ' α² = 4\r\n' | iconv -f UTF-8 -t "$encoding" >in
        exits 0 --echo in
        prints 'vars α' 'α^2 - 4'
    done
}

@test "PHCpack's format" {
    reads '2\n x**2\n - e;\n e - 2.0E-01*i;\nTITLE : a; b;\n' 'vars e, x' 'x^2 - e' 'e - 1/5*I'
    reads '2 1\nx - 1; x^2 - 1;' 'vars x' 'x - 1' 'x^2 - 1'
    refuses '3\nx; y;' 1:1 '3 equations'
    refuses '2\nx; y + z;' 1:1 '2 unknowns'
}

@test "msolve's format" {
    reads 'y, I\n0\n0.5*y\n + I*I,\ny/2' 'vars y, I' 'I^2 + 1/2*y' '1/2*y'
    refuses 'x\n65521\nx - 1' 2:1 characteristic
    refuses 'x\n0\nx - y' 3:5 'missing from the first line'
}

@test "--input-format overrides the guess" {
    exits 0 --echo --input-format psolve -e $'1\nx;'
    prints 'vars x' 1 x
    exits 2 --input-format phc -e 'x = 1'
    exits 2 --input-format msolve -e 'x = 1'
}

@test "--echo reads back in each format" {
    for file in "$DATA"/*.eq; do
        for format in psolve phc msolve; do
            psolve --echo="$format" "$file" | psolve --echo | cmp - <(psolve --echo "$file")
        done
    done
}

@test "--echo refuses what a format cannot express" {
    exits 1 --echo=msolve -e 'x = I'
    exits 1 --echo=phc -e '1/x = 2'
    says 'use --echo=psolve'
}
