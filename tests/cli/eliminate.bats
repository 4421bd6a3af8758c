#!/usr/bin/env bats
# The parametrisations are those of Emiris, Computational Algebra, slides 103 and 105.
load helpers

@test "the folium of Descartes" {
    exits 0 --eliminate t -e 'x = 3t^2/(t^3+1); y = 3t/(t^3+1)'
    prints 'x^3 + y^3 - 3*x*y'
}

@test "two surfaces with base points" {
    exits 0 --eliminate s,t -e 'x = s*t; y = s*t^2; z = s^2'
    prints 'x^4 - y^2*z'
    exits 0 --eliminate s,t -e 'let w = s^3 + t^3' -e 'x = s^2/w; y = s^3/w; z = t^2/w'
    prints 'x^3*y^2 - y^2*z^3 - 2*x^3*y + x^3'
}

@test "the unit sphere" {
    exits 0 --eliminate s,t -e 'let w = s^2 + t^2 + 1' -e 'x = (w - 2)/w; y = 2s/w; z = 2t/w'
    prints 'x^2 + y^2 + z^2 - 1'
}

@test "the generators have integer coefficients, and pipe back in" {
    exits 0 --eliminate y -e 'x^2 + y = 0.5; y = x/3'
    prints '6*x^2 + 2*x - 3'
    same "$(psolve --eliminate x1 "$DATA/two-conics.eq" | psolve -r --no-header | cut -f 1 | xargs)" '0 1 2'
    same "$(psolve --eliminate t -e 't = 1; x = t; y - y' | psolve --echo)" $'vars x, y\nx - 1'
}

@test "gcp gives a multiple of the implicit equation, in spite of base points" {
    exits 0 -m gcp --eliminate s,t -e 'x = s*t; y = s*t^2; z = s^2'
    says 'the resultant vanishes'
    lowest=$output
    [[ $lowest != 0 ]]
    exits 0 --echo -e 'let x = s*t; let y = s*t^2; let z = s^2' -e "$lowest"
    prints 'vars s, t' 0
}

@test "--eliminate refuses what it cannot do" {
    exits 2 --eliminate q -e 'x = y'
    exits 2 --eliminate x,y -e 'x = y'
    exits 1 --eliminate x -m gcp -e 'x = y'
    says 'needs 2 equations'
    exits 1 --eliminate x -m bezout -e 'x = y'
    says 'needs 2 equations'
    exits 1 --eliminate x -m homotopy -e 'x = y'
    says 'does not eliminate'
}

@test "unknowns that equations give explicitly are substituted" {
    exits 0 --eliminate s,t,u -e 'u = s + t; s - t = x; 2s = y^2; z = u*s'
    prints 'y^4 - x*y^2 - 2*z'
    exits 0 --eliminate s,t -e 's = t + x; s = t + 1; s = t + 2'
    prints 'vars x' 1
    exits 0 --eliminate t -e 't = x + y; 2t = 2x + 2y'
    says 'no equation holds'
}

@test "gcp interpolates a high degree in little memory" {
    exits 0 --eliminate x -m gcp --max-memory 1G -e 'x^2 = a^10000; x^3 = 2'
    prints 'a^30000 - 4'
    exits 0 --eliminate x -m gcp -e 'x^2 = a^100*b + b^2; x^3 = 2'
    prints 'a^300*b^3 + 3*a^200*b^4 + 3*a^100*b^5 + b^6 - 4'
}

# Checks that the shortcut is taken, and prints what the Groebner basis does.
agrees_with_groebner() {
    psolve --explain --eliminate "$1" -e "$2" >shortcut 2>route
    contains "$(cat route)" 'the implicit equation'
    psolve -m groebner --eliminate "$1" -e "$2" | cmp - shortcut
}

@test "implicit equations are those of the Groebner basis" {
    agrees_with_groebner t 'x = t^2; y = t^4 + t^2'
    agrees_with_groebner t 'x = (t^2 - 1)/(t - 1); y = t^3/2'
    agrees_with_groebner t 'x = (t^3 + 2)/(t^2 - 3); y = (t^2 + t)/(t^3 + 5)'
    agrees_with_groebner s,t 'x = s*t; y = s*t^2; z = s^2'
    agrees_with_groebner s,t 'let w = s^3 + t^3; x = s^2/w; y = s^3/w; z = t^2/w'
    agrees_with_groebner s,t 'vars z, s, y, t, x; x = s^2 + t; y = t^2/3 + s; z = s*t; s != 1'
    agrees_with_groebner s,t 'x = (s + t)/(s*t + 2); y = (s - 3)/(s + 2t + 1); z = s*t/(s - t + 5)'
    agrees_with_groebner s,t 'x = s^3; y = t^3; z = s + t'
    agrees_with_groebner r,s,t 'x = r*s + t; y = s*t + r; z = r*t + s; w = r^2 + s'
    agrees_with_groebner u,v "$("$ROOT/scripts/patch" 1 rational)"
}

@test "what only looks like a parametrised hypersurface keeps its whole ideal" {
    exits 0 --eliminate t -e 'x*t = t^2; y*t = t'
    says 'no equation holds'
    exits 0 --eliminate s,t -e 'x = s*t; y = s^2*t^2; z = 1'
    same "$(sort <<<"$output" | grep -v vars)" $'x^2 - y\nz - 1'
    exits 0 --eliminate s,t -e 'x = s^2; y = t^2; z = 1/(s*t)'
    prints 'x*y*z^2 - 1'
}

@test "a bicubic patch has an equation of degree 18, which holds on it" {
    for kind in '' rational; do
        "$ROOT/scripts/patch" 3 ${kind:+"$kind"} >patch.eq
        psolve --eliminate u,v patch.eq >implicit.eq
        [[ $(head -c 1000 implicit.eq) =~ ^[0-9]+\*x\^18\  ]]
        { echo 'let u = 2/7; let v = -5/3' && sed 's/^/let /' patch.eq; } >point.eq
        { cat point.eq && echo "w = $(cat implicit.eq)"; } >value.eq
        exits 0 --echo value.eq
        prints 'vars w' w
    done
}

@test "angles are eliminated" {
    exits 0 --eliminate t -e 'x = cos(t)^3; y = sin(t)^3'
    same "$output" "$(psolve --echo -e '(x^2 + y^2 - 1)^3 + 27x^2*y^2' | tail -n 1)"
    exits 0 --eliminate t -e 'x = cos(t); y = cos(3t)'
    prints '4*x^3 - 3*x - y'
    exits 0 --eliminate t -e 'x = tan(t/2); y = sin(t)'
    prints 'x^2*y - 2*x + y'
    exits 0 --eliminate t -e 'x = sec(t); y = cot(t)'
    prints 'x^2*y^2 - y^2 - 1'
    exits 0 --eliminate a,b -e 'x = cos(a) + cos(a + b); y = sin(a) + sin(a + b); z = cos(b)'
    prints 'x^2 + y^2 - 2*z - 2'
    exits 0 --eliminate t -e 'x = cos(t); sin(t) = 0; cos(t) != 1'
    prints 'x + 1'
}

@test "angles that cannot be eliminated are refused" {
    exits 1 --eliminate t -e 'x = t*cos(t); y = sin(t)'
    says 'also occurs outside'
    exits 1 --eliminate t -e 'x = t*cos(y); t = 1'
    says 'unless that angle is eliminated'
    for angle in 't + 1' 't^2' 'sin(t)'; do
        exits 1 --eliminate t -e "x = cos($angle); y = sin(t)"
        says 'sums of rational multiples'
    done
    exits 1 --eliminate t -e 'x = cos(5000t); y = sin(t)'
    says 'limit of 1000'
    exits 1 --eliminate t -e 'x = cos(t); y = exp(t)'
    says 'has exp'
}

@test "bezout and subresultant eliminate" {
    for method in bezout subresultant; do
        exits 0 -m $method --eliminate t -e 'x = 3t^2/(t^3+1); y = 3t/(t^3+1)'
        prints 'x^3 + y^3 - 3*x*y'
        exits 0 -m $method --eliminate t -e 'x = cos(t); y = sin(2t)'
        prints '4*x^4 - 4*x^2 + y^2'
        exits 0 -m $method --eliminate s,t -e 'x = s*t; y = s*t^2; z = s^2'
        [[ $output == *x* ]]
        exits 0 --echo -e 'let x = s*t; let y = s*t^2; let z = s^2' -e "$output"
        prints 'vars s, t' 0
        exits 1 -m $method --eliminate t -e 't*x; t*y'
        says vanishes
        exits 1 -m $method --eliminate t -e 'x = I*t; y = t'
        says 'real coefficients'
    done
    exits 0 -m bezout --eliminate t -e 't*(t - x); t*(t - y)'
    prints 'x - y'
    says 'matrix is singular'
}
