#!/usr/bin/env bats
# Algebraic and transcendental constants.
# shellcheck disable=SC2154 # bats sets stderr
load helpers
load roots

@test "one number written in two ways is a double root" {
    has_roots '(x - sqrt(2)*sqrt(3))*(x - sqrt(6)) = 0' '2.44949 0 2'
    has_roots '(x - sin(0.3)^2)*(x - 1 + cos(0.3)^2) = 0' '0.0873322 0 2'
    has_roots '(x - log(6))*(x - log(2) - log(3)) = 0' '1.79176 0 2'
    has_roots '(x - 4*atan(1))*(x - pi) = 0' '3.14159 0 2'
}

@test "a hidden zero lowers the degree, or leaves a line" {
    has_roots '(exp(1)^2 - exp(2))*x^2 + x = 1' '1 0 1'
    has_roots 'x = 0; x = sin(1 + pi) + sin(1)' '0 0 1'
    counts 'x + sqrt(2)*y = 1; sqrt(2)*x + 2*y = 2*cos(pi/4); x = 1' '0 1 1'
}

@test "conjugates add no roots" {
    has_roots 'x = sqrt(2); x = -2*cos(pi/4)'
    has_roots '(sqrt(2) + 2*cos(pi/4))*x = 0' '0 0 1'
    counts 'x^2 = cos(37°)' '0 2 2'
    has_roots 'x^2 = 1 - sqrt(2)' '0 -0.643594 1' '0 0.643594 1'
}

@test "everyday constants have their values" {
    has_roots 'x = sin(pi/8)' '0.382683 0 1'
    has_roots 'x = cos(37°)' '0.798636 0 1'
    has_roots 'x = 2^0.3' '1.23114 0 1'
    has_roots 'x = 1.05^(1/12)' '1.00407 0 1'
    has_roots 'x = sqrt(1 + pi)' '2.03509 0 1'
    has_roots 'x = sin(0.3) + sin(0.123456)' '0.418663 0 1'
    has_roots 'x*exp(-45000/(8.314*298.15)) = exp(-52000/(8.314*310))' '0.132386 0 1'
}

@test "algebraic numbers of high degree keep their low relations" {
    has_roots 'x = cos(36.87°)' '0.799999 0 1'
    has_roots 'x = tan(36.87°)' '0.750003 0 1'
    has_roots 'x = 2^0.1234' '1.0893 0 1'
    has_roots '(x - cos(36.87°))*(x - sin(53.13°)) = 0' '0.799999 0 2'
    has_roots 'x = cos(36.87°); x = sin(53.13°)' '0.799999 0 1'
}

@test "a long decimal is told from the constant that it is near" {
    counts 'x^2 = pi - 3.14159265358979323846264338327950288' '0 2 2'
    has_roots 'x = 1e36*(pi - 3.14159265358979323846264338327950288)' '4.19717 0 1'
    has_roots 'cot(a - 1) = 1e30' '-2.14159 0 1' '1 0 1'
}

@test "a pole or a limit is refused by name" {
    exits 2 -e 'x = tan(pi/2)'
    says 'tan(1/2*pi) has no value'
    exits 2 -e 'x = 1/(sqrt(2)^2 - 2)'
    says 'zero'
    exits 2 -e 'x = exp(exp(100))'
    says 'exp(exp(100)) passes the limit'
    exits 2 -e '(sin(pi/1031)^2 + cos(pi/1031)^2 - 1)*x^600 = 0'
    says 'limit of 1024 on the degree of the constants; write its value as a decimal'
}

@test "a number that cannot be told from zero is named" {
    exits 1 -e 'x*(exp(1e-30000) - 1) = 1'
    says 'cannot tell'
}
