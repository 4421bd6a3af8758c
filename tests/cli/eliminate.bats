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
