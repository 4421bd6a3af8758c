#!/usr/bin/env bats
# Radicals and angles.
# shellcheck disable=SC2154 # bats sets stderr
load helpers
load roots

@test "only principal branches count" {
    has_roots 'sqrt(x + 2) = x' '2 0 1'
    has_roots 'sqrt(x) = 2*I' '-4 0 1'
    has_roots 'sqrt(x) = -2*I'
    has_roots 'x = -8; y = x^(1/3)' '-8 0 1 1.73205 1'
    has_roots 'x^(1/3) = -2'
    has_roots 'x^2 = -4; y = sqrt(x)' '0 -2 1 -1 1' '0 2 1 1 1'
    has_roots 'sqrt(5 + sqrt(x)) = 3' '16 0 1'
    counts 'sqrt(x) + 1 = 0' '-1 0 0'
    counts 'sqrt(x + 2) = x' '0 1 1'
}

@test "a cube root is real for a real number, and else principal" {
    has_roots 'cbrt(x) = -2' '-8 0 1'
    has_roots 'x = 8*I; y = cbrt(x)' '0 8 1.73205 1 1'
    has_roots 'x = -8; y = cbrt(x)' '-8 0 -2 0 1'
}

@test "roots of one radicand share an unknown" {
    has_roots 'sqrt(x) + x^(1/3) = 12' '64 0 1'
    exits 0 --explain -e '(x + 1)^(-0.25) + sqrt(4*(x + 1)) + sqrt(9*x + 9) = 20.5'
    says '2 equations in 2 unknowns'
    has_roots 'sqrt(2*x) + sqrt(x) = 2 + sqrt(2)' '2 0 1'
}

@test "a modulus makes the unknowns real" {
    has_roots 'abs(x - 1) = 2' '-1 1' '3 1'
    has_roots 'abs(x + 3*I) = 5' '-4 1' '4 1'
    has_roots 'abs(sqrt(x) + 1) = 3' '-8 1' '4 1'
    has_roots 'abs(abs(x) - 2) = 1' '-3 1' '-1 1' '1 1' '3 1'
    has_roots 'abs(x + sqrt(-3)) = 2' '-1 1' '1 1'
    counts 'abs(x) = -1' '-1 0 0'
}

@test "a constant in a modulus may be zero, or too small to tell from it" {
    has_roots 'abs(x - sqrt(sin(pi))) = 1' '-1 1' '1 1'
    has_roots 'abs(x - acos(cos(2*pi))) = 1' '-1 1' '1 1'
    has_roots 'abs(x - 10^200*sqrt(sin(pi) - 9/10^400)) = 5' '-4 1' '4 1'
}

@test "an angle has its real part in (-pi, pi]" {
    has_roots 'sin(x) = 0' '0 0 1' '3.14159 0 1'
    says 'x in (-pi, pi]'
    has_roots 'cos(x) = -1' '3.14159 0 2'
    has_roots 'cos(x) = -2' '3.14159 -1.31696 1' '3.14159 1.31696 1'
    has_roots 'cos(x) = 2' '0 -1.31696 1' '0 1.31696 1'
    has_roots 'sin(x) = -1e-80; cos(x) < 0' '-3.14159 1'
}

@test "fractions of an angle lengthen its period, but a tangent's is half as long" {
    has_roots 'sin(x/2) = 1/2' '1.0472 0 1' '5.23599 0 1'
    says 'x in (-2*pi, 2*pi]'
    has_roots 'tan(x/2) = 1' '1.5708 0 1'
    has_roots 'cot(x/2) = 0' '3.14159 0 1'
    has_roots 'tan(x) = 1' '-2.35619 0 1' '0.785398 0 1'
    has_roots 'sec(x) = 2' '-1.0472 0 1' '1.0472 0 1'
    has_roots 'tan(x)*cos(x) = 1'
}

@test "multiples, sums and offsets of angles" {
    counts 'sin(10*x) = 1/2' '0 20 20'
    has_roots 'sin(x + pi/6) = 1' '1.0472 0 2'
    has_roots 'sin(x - 1) = 0' '-2.14159 0 1' '1 0 1'
    has_roots 'cos(a) + cos(a + b) = 1; sin(a) + sin(a + b) = 1' \
        '0 0 1.5708 0 1' '1.5708 0 -1.5708 0 1'
}

@test "a linear equation may fix what is inside a function" {
    has_roots 'a/sin(A) = b/sin(B); a = 7; b = 9; A = 35°; 0 < B < 180°' \
        '0.610865 0.829295 7 9 1' '0.610865 2.3123 7 9 1'
    has_roots 'H = 10^(-4.5); pH = -log10(H)' '3.16228e-05 0 4.5 0 1'
    has_roots 'x + y = 3; x - y = 1; z = exp(x)' '2 0 1 0 7.38906 0 1'
    has_roots 'a = 0; x*sin(a) = 1'
}

@test "angles may be related linearly" {
    has_roots 'A + B + C = pi; cos(A) = 4/5; cos(B) = 3/5; A > 0; B > 0; C > 0' \
        '0.643501 0.927295 1.5708 1'
    same "$stderr" ''
    has_roots 'a + b = pi; cos(a) = -1' '3.14159 0 0 0 2'
    has_roots 'b = a/3 + 100; cos(a) = 2' '0 -1.31696 100 -0.439 1' '0 1.31696 100 0.439 1'
    has_roots 'a + b = 2*pi; sin(a) = 0; 0 <= a <= 7; b >= 0' \
        '0 6.28319 1' '3.14159 3.14159 1' '6.28319 0 1'
    has_roots 'cos(a) + cos(a + b) + cos(a + b + c) = 1 + sqrt(3)/2
        sin(a) + sin(a + b) + sin(a + b + c) = 3/2; a + b + c = 30°' \
        '0 0 1.5708 0 -1.0472 0 1' '1.5708 0 -1.5708 0 0.523599 0 1'
}

@test "an angle may be a real constant times an unknown" {
    has_roots 'sin(x°) = 0.5' '30 0 1' '150 0 1'
    says 'x in (-180, 180]'
    has_roots 'cos(-pi*x) = -1' '1 0 2'
    has_roots 'sin(2*pi*50*t) = 0.5; 0 < t < 0.02' '0.00166667 1' '0.00833333 1'
    has_roots 'sin(2*pi*f*t) = 0; f = 50; 0 < t <= 0.02' '50 0.01 1' '50 0.02 1'
    has_roots 'sin(x°) = sin(y°); x + y = 90; 0 < x < 360' '45 45 1' '225 -135 1'
    exits 2 -e 'sin(x) = sin(pi*x)'
}

@test "every method takes functions" {
    for method in groebner homotopy gcp sparse hidden bezout subresultant; do
        exits 0 --no-header -d 6 -m "$method" -e 'sqrt(x + 2) = x'
        same "${output%%$'\t'*}" 2
        exits 0 --no-header -d 6 -m "$method" -e '2*sin(x) = 1; cos(x) > 0'
        same "${output%%$'\t'*}" 0.523599
    done
}

@test "a six-joint arm has 16 roots, in angles as in pairs" {
    for name in arm arm-pairs; do
        family "$name" 6 >arm.eq
        exits 0 --no-header arm.eq
        same "${#lines[@]}" 16
    done
}

@test "questions that people have asked" {
    file_has_roots cobb-douglas 15 '0.271440726344913 0 1400 0 600 0 1'
    file_has_roots tangent-circle 15 \
        '47.6876520096795 0 87.4583936622771 0 247.916967131304 0 1' \
        '78.5453219246484 0 72.6985812114464 0 218.308351112367 0 1'
    file_has_roots resistor-at-50ghz 15 '23.8236478899812 1' '57.4588804145747 1'
    exits 0 --no-header -d 15 "$DATA/reports/flame-products.eq"
    same "${#lines[@]}" 2
    contains "$output" 8.84870775689548e-46
    counts "$(<"$DATA/reports/arm-three-joints.eq")" '0 20 20'
    exits 0 --no-header --real "$DATA/reports/arm-three-joints.eq"
    same "${#lines[@]}" 4
}

@test "a curve may be on another branch" {
    exits 3 -e 'sqrt(x^2) = -x'
    says 'other branches'
}

@test "a pole is no root, even if its function cancels" {
    has_roots 'tan(x) - tan(x) + cos(x)*sin(x)' '0 0 1' '3.14159 0 1'
    has_roots '0*csc(x) + cos(x)*sin(x)' '-1.5708 0 1' '1.5708 0 1'
    has_roots 'log(x) - log(x) + x*(x - 1); -1 <= x <= 1' '1 1'
    has_roots 'let unused = tan(x); cos(x)' '-1.5708 0 1' '1.5708 0 1'
    exits 0 --no-header -D a=0 -D 'b=log(2)' -e 'a*b*log(x) + x*(x + 1)'
    prints_roots '-1 0 1'
}

@test "what is not algebraic has only its real roots sought" {
    has_roots 'x = cos(x)' '0.739085 1'
    says 'only real roots are sought'
    has_roots 'sin(x) = y; x + y = 1' '0.510973 0.489027 1'
    has_roots 'x^2 = 2; y = log(x)' '1.41421 0.346574 1'
    has_roots 'log(x) = 2' '7.38906 1'
    has_roots 'exp(x) = 0'
    says 'no real solutions'
}

@test "multiples and indices have limits" {
    exits 2 -e 'sin(1001*x) = 0'
    says 'limit of 1000'
    exits 2 -e 'sin(1e40*x) = 0'
    exits 2 -e 'sin(x/999) = cos(x/998)'
    says 'limit of 1000'
    exits 2 -e 'x^(1/999) + x^(1/998) = 1'
    says 'limit is 10000'
}
