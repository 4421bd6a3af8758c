#!/usr/bin/env bats
# Families of roots that a strict condition or a pole excludes. The values are from mpmath's findroot.
load helpers
load roots

# The equations of two liquids, from the logarithms of the activities as functions of X.
liquids() {
    echo "${1//X/x} = ${1//X/y}; ${2//X/x} = ${2//X/y}"
}

margules() {
    liquids "ln(X) + $1*(1 - X)^2" "ln(1 - X) + $1*X^2"
}

WAALS='let T = 0.9; let p = 8*T/(3*x - 1) - 3/x^2; let q = 8*T/(3*y - 1) - 3/y^2
let area = 8*T/3*ln((3*y - 1)/(3*x - 1)) + 3/y - 3/x'

@test "two liquids, on either side of the diagonal and close to it" {
    has_roots "$(margules 2.8); 0 < x < y < 1" '0.0927357 0.907264 1'
    has_roots "$(margules 2.8); x > y + 1e-9" '0.907264 0.0927357 1'
    has_roots "$(margules 2.8); x != y" '0.0927357 0.907264 1' '0.907264 0.0927357 1'
    has_roots "$(margules 2.001); 0 < x < y < 1" '0.480644 0.519356 1'
    has_roots "$(margules 2.000002); x != y" '0.499134 0.500866 1' '0.500866 0.499134 1'
    has_roots "$(margules 1.9); 0 < x < y < 1"
}

@test "a family that is not excluded is no answer" {
    run psolve -e "$(margules 2.8); 0 < x <= y < 1"
    [ "$status" -ne 0 ]
    [[ $output == *'cannot settle'* ]]
}

@test "unsymmetric Margules, van Laar, Flory-Huggins and NRTL" {
    has_roots "$(liquids 'ln(X) + (1 - X)^2*(2 + 3*X)' 'ln(1 - X) + X^2*(0.5 + 3*X)'); 0 < x < y < 1" \
        '0.173233 0.963317 1'
    has_roots "$(liquids 'ln(X) + 3*(2.2*(1 - X)/(2.2 + 0.8*X))^2' \
        'ln(1 - X) + 2.2*(3*X/(2.2 + 0.8*X))^2'); 0 < x < y < 1" '0.0768206 0.80907 1'
    has_roots "$(liquids 'ln(1 - X) + 0.999*X + 0.6*X^2' 'ln(X) - 999*(1 - X) + 600*(1 - X)^2')
        0 < x < y < 1" '1.89029e-07 0.235779 1'
    has_roots "let G = exp(-0.45); let H = exp(-0.75); $(liquids \
        'ln(X) + (1 - X)^2*(2.5*(H/(X + (1 - X)*H))^2 + 1.5*G/(1 - X + X*G)^2)' \
        'ln(1 - X) + X^2*(1.5*(G/(1 - X + X*G))^2 + 2.5*H/(X + (1 - X)*H)^2)'); 0 < x < y < 1" \
        '0.0485076 0.873554 1'
}

@test "activities, both mole fractions, and the lever rule" {
    has_roots "$(liquids 'X*exp(3*(1 - X)^2)' '(1 - X)*exp(3*X^2)'); 0 < x < y < 1" '0.0707202 0.92928 1'
    has_roots "x1 + x2 = 1; y1 + y2 = 1; x1*exp(3*x2^2) = y1*exp(3*y2^2); x2*exp(3*x1^2) = y2*exp(3*y1^2)
        0 < x1 < y1 < 1" '0.0707202 0.92928 0.92928 0.0707202 1'
    has_roots "$(margules 2.8); z*x + (1 - z)*y = 1/2; 0 < x < y < 1; 0 <= z <= 1" '0.0927357 0.907264 0.5 1'
}

@test "the equal-area rule, however it is written" {
    has_roots "$WAALS; P = p; P = q; P*(y - x) = area; 1/3 < x < y < 20; 0 < P < 1" \
        '0.646998 0.603402 2.34884 1'
    has_roots "$WAALS; p = q; p*(y - x) = area; 1/3 < x < y < 20" '0.603402 2.34884 1'
    has_roots "$WAALS; P = p; P = q; P = area/(y - x); 1/3 < x < 20; 1/3 < y < 20" \
        '0.646998 0.603402 2.34884 1' '0.646998 2.34884 0.603402 1'
}

@test "the vapour pressures of Redlich-Kwong and Peng-Robinson" {
    has_roots 'let T = 0.8; let b = 0.25992; let a = 3.84732/sqrt(T)
        P = 3*T/(x - b) - a/(x*(x + b)); P = 3*T/(y - b) - a/(y*(y + b))
        P*(y - x) = 3*T*ln((y - b)/(x - b)) - a/b*ln(y*(x + b)/(x*(y + b)))
        b < x < y < 100; 0 < P < 1' '0.245936 0.411933 7.96037 1'
    local cubic='X^3 - (1 - B)*X^2 + (A - 3*B^2 - 2*B)*X = A*B - B^2 - B^3'
    local fugacity='X - ln(X - B) - A/(2*sqrt(2)*B)*ln((X + (1 + sqrt(2))*B)/(X + (1 - sqrt(2))*B))'
    has_roots "let T = 280/304.13; let w = 0.22394; let k = 0.37464 + 1.54226*w - 0.26992*w^2
        let A = 0.45724*(1 + k*(1 - sqrt(T)))^2*P/T^2; let B = 0.0778*P/T
        ${cubic//X/x}; ${cubic//X/y}; ${fugacity//X/x} = ${fugacity//X/y}
        0.01 < P < 1; B < x < y < 1" '0.56388 0.0923512 0.641188 1'
}

@test "two-cycles" {
    has_roots 'y = x*exp(2.3*(1 - x)); x = y*exp(2.3*(1 - y)); 0 < x < y < 5' '0.407845 1.59215 1'
    has_roots 'y = x*exp(2*(1 - x)); x = y*exp(2*(1 - y)); 0 < x < y < 5'
}

@test "a family y = 0, from a factor that is multiplied out" {
    local text='y*sin(x) + y^2 = x^2*y; y*exp(y*x) + y*x = 2*y*cos(x + y) + y^3; -3 < x < 3; -3 < y < 3'
    has_roots "$text; y != 0" '0.740288 -0.126474 1'
    has_roots "$text; y > 0"
}
