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

# Checks an echo with functions or conditions, and that it reads back as itself.
keeps() {
    reads "$@"
    reads "$(printf '%s\n' "${@:2}")" "${@:2}"
}

@test "every function is kept" {
    for name in sqrt cbrt abs sin cos tan cot sec csc exp log log10 log2 asin acos atan sinh cosh tanh; do
        keeps "2$name(x + 1)^2" 'vars x' "2*$name(x + 1)^2"
    done
}

@test "other spellings of functions and constants" {
    for pair in 'ln(x)|log(x)' 'arcsin(x)|asin(x)' 'ArcTan (x)|atan(x)' 'arccos(x)|acos(x)' \
        '√x|sqrt(x)' '∛(2x)|cbrt(2*x)' 'x^0.5|sqrt(x)' 'sin^2(x)|sin(x)^2' 'cos²(x)|cos(x)^2' \
        'π x|x*pi' 'x*30°|1/6*x*pi' 'x√2√3|x*sqrt(2)*sqrt(3)' 'x/√2|x/sqrt(2)'; do
        keeps "${pair%|*}" 'vars x' "${pair#*|}"
    done
}

@test "exponents that are not whole" {
    keeps 'x^0.7*x^0.1' 'vars x' '(x^(1/10))^8'
    keeps '(x + 1)^(2/3)' 'vars x' '(x + 1)^(2/3)'
    keeps 'x^-0.3' 'vars x' '1/(x^(1/10))^3'
    keeps '2^x' 'vars x' 'exp(x*log(2))'
    keeps 'x^I' 'vars x' 'exp(I*log(x))'
    keeps 'vars e, x; e^x' 'vars e, x' 'exp(x*log(e))'
}

@test "evident values are numbers" {
    for pair in 'sqrt(9/4)|3/2' '8^(2/3)|4' '-cbrt(-27)|3' 'abs(-3)|3' 'abs(3 + 4I)|5' \
        '-I*sqrt(-4)|2' '4^-0.5|1/2' 'cos(0) + sin(0)|1' 'exp(0) + log(1)|1' '-log10(0.001)|3' \
        'log2(8)|3' '1^pi|1'; do
        reads "x + ${pair%|*}" 'vars x' "x + ${pair#*|}"
    done
    reads 'x^sqrt(4)*y^(8^(1/3))*z^abs(-3)' 'vars x, y, z' 'x^2*y^2*z^3'
    keeps 'x*(-8)^(1/3)' 'vars x' 'x*(-8)^(1/3)'
    keeps 'x*sqrt(-2)' 'vars x' 'x*sqrt(-2)'
    keeps 'x*log10(20)' 'vars x' 'x*log10(20)'
}

@test "conditions" {
    keeps 'x; 0 < x <= y; x ≥ 2; x ≤ 3; y > z; x != 1; y ≠ 2' 'vars x, y, z' x 'x > 0' \
        '-x + y >= 0' 'x - 2 >= 0' '-x + 3 >= 0' 'y - z > 0' 'x - 1 != 0' 'y - 2 != 0'
    exits 0 --echo --positive -e 'x = y'
    prints 'vars x, y' 'x - y' 'x > 0' 'y > 0'
}

@test "a declared name is that name, also in an echo" {
    keeps 'vars sin, pi; sin*pi*Sin(180°)' 'vars sin, pi' 'sin*pi*Sin((180°))'
    reads 'vars i, I; i*I*sqrt(-1)' 'vars i, I' '(-1)^(1/2)*i*I'
    reads '1\nsin^2 - 2;' 'vars sin' 'sin^2 - 2'
}

@test "-D and let take functions of constants" {
    exits 0 --echo -D 'a=1/(1 + pi)' -D 'b=sqrt(a)' -e 'let b = 2; let c = sin(b); x = c*y'
    prints 'vars x, y' 'x - y*sin(sqrt(1/(pi + 1)))'
    exits 0 -q --echo -D 'unused=1/pi' -e '(x + 1)^2'
    prints 'vars x' 'x^2 + 2*x + 1'
    exits 2 -D 'a=sin(y)' -e 'x = a'
    says "'y' is not a constant"
}

@test "a cancelled divisor stays in an echo with functions" {
    keeps 'sin(x) + 0/(x - 1)' 'vars x' 'sin(x) + 0/(x - 1)'
}

@test "an echo with functions is no longer than its text needs" {
    {
        echo 'let y0 = t1'
        for k in {1..2000}; do echo "let y$k = sin(y$((k - 1))) + cos(y$((k - 1)))"; done
        echo 'y2000 = 1'
    } >chain
    psolve --echo chain >first
    (($(wc -c <first) < 2 * $(wc -c <chain)))
    psolve --echo first | cmp - first
}

@test "a range on a line of its own is a statement, whatever ends the others" {
    local range=('x + 10 >= 0' '-x + 10 >= 0') text
    for text in 'x^2 - 4, x - 2\n-10 <= x <= 10' 'x^2 - 4;\r\nx - 2\r\n# where\r\n  −10 ≤ x ≤ 10;' \
        'x^2 = 4; x = 2\n- 10 <= x <= 10' '[x^2 - 4, x - 2\n-10<=x<=10]' \
        'x^2 - 4, x - 2\n-10 <= x; x <= 10' 'x^2 - 4; x - 2; let a = 10\n-a <= x <= a'; do
        reads "$text" 'vars x' 'x^2 - 4' 'x - 2' "${range[@]}"
    done
    reads 'x = y\n-5 < x < 5; y > 0\n-1 < y' 'vars x, y' 'x - y' 'x + 5 > 0' '-x + 5 > 0' 'y > 0' 'y + 1 > 0'
    reads 'x^2 - 4, x - 2\n-x != 1' 'vars x' 'x^2 - 4' 'x - 2' '-x - 1 != 0'
    printf 'x^2 - 4, x - 2\n-10 <= x <= 10\n---\nx^2\n  - 9 = 0\n-1 < x' >many
    exits 0 --batch --no-header many
    prints '1 2 1 0' '2 3 1 0'
}

@test "a line with a leading minus is an equation, unless it is wrapped" {
    local text
    for text in 'x^2 - 5\n-x + y' '  x^2 - 5\n  -x + y' ' x^2 - 5\n-x + y' 'x^2 = 5\n  -x + y = 0' \
        '[x^2 - 5\n -x + y]' 'x^2 = 5\n-x + y = 0;' 'vars x, y\n  x^2 - 5\n  -x + y'; do
        reads "$text" 'vars x, y' 'x^2 - 5' '-x + y'
    done
    reads 'x^2 - 5\n   -x + y\n   z' 'vars x, y, z' 'x^2 - 5' '-x + y' z
    exits 0 --no-header -e $'x^2 + y^2 - 5\n-x + y - 1; x > 0'
    prints '1 2 1 0'
}

@test "an indented line that uses the name of the let above it stands alone" {
    reads 'let w = + x + 1\n + 2*w - 3' 'vars x' '2*x - 1'
    reads 'let w = x\n  + 1\n  - 3 + 2*w' 'vars x' '2*x - 1'
    reads 'let v = 1\nlet w = x\n  + v\n2*w - 3' 'vars x' '2*x - 1'
}

@test "a line that is indented, or inside braces, continues" {
    local text
    for text in 'x^2 + 2*x\n  - 3' 'x^2\r\n\t+ 2*x # linear\r\n\r\n\t- 3 = 0' 'x^2 = 3\n  - 2*x' \
        '{x^2 + 2*x\n  - 3 == 0}' '{x^2 + 2*x\n-3 == 0}' '[x^2\n+ 2*x - 3]' 'x^2+2*x\n  -3=0' \
        'let p = x^2\n  + 2*x\np = 3' 'eq1 = x^2 + 2*x\n  - 3 == 0' 'eq1 = x^2 + 2*x\n-3 == 0;' \
        'eq1 := x^2 + 2*x\n-3 = 0:' 'x^2 + 2*x\n-3;'; do
        reads "$text" 'vars x' 'x^2 + 2*x - 3'
    done
    reads 'x\n  + y = 1;\nx - y\nz' 'vars x, y, z' 'x + y - 1' 'x - y' z
    reads 'x; 0 < x\n - y < 3;' 'vars x, y' x 'x - y > 0' '-x + y + 3 > 0'
    reads 'let p = x^2\n+ 2*x;\np' 'vars x' 'x^2 + 2*x'
}

@test "a leading sign with two readings is refused, and both fixes work" {
    refuses 'x^2 - 5\n  -x + y' 2:3 'move the sign' "end that line with ';'"
    reads 'x^2 - 5 -\n  x + y' 'vars x, y' 'x^2 - x + y - 5'
    reads 'x^2 - 5;\n  -x + y' 'vars x, y' 'x^2 - 5' '-x + y'
    local text
    for text in 'x^2 = 1\n+ 4*x' 'x^2\n- 4*x = 1' 'x^2-5\n-x+y; x>0' '{x^2 - 5\n-x + y}' \
        'let a = 2\n-x + a;' 'x^2 - 4\n-10 <= x;' 'x - 1\n- y\n-5 < x < 5; -5 < y < 5'; do
        refuses "$text" 2:1 'could continue'
    done
}

@test "several names get their values at once" {
    reads 'a, b = 2, -3\nx^2 = a + b' 'vars a, b, x' 'a - 2' 'b + 3' 'x^2 - a - b'
    reads 'let k = 4; a, b, c = x, k/2, 0; x = 1' 'vars a, b, c, x' 'a - x' 'b - 2' c 'x - 1'
    reads 'x, y = 0' 'vars x, y' x y
    reads 'x, y = 1, z = 2' 'vars x, y, z' x 'y - 1' 'z - 2'
    local text
    for text in 'a, b = 1' 'a, b = 1, 2, 3' 'a, b, c = 1, 2' 'a, b = x + 1, x - 1'; do
        refuses "$text" 1:1 'a = 2; b = 3'
    done
    refuses 'x = 1, 2' 1:8 'another value'
    refuses 'a, b := 2, 3\nx = a + b' 2:1 'end the statement'
}
