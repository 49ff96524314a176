% The example is a colony on 500 sites, of which a share x is occupied. It takes two to breed, so a sparse colony dies out.
% Births and deaths come one at a time, at random (Gillespie's method). On average,
%     x' = 4 x^2 (1 - x) - p x

% A microscopic state, of any type, for the column of coarse variables x. Rounding at random keeps the mean at x.
function state = lift(x, parameters, lifting)
    sites = 500;
    state = struct("sites", sites, "alive", floor(x(1) * sites + rand()));
end

% The state after the duration. Octave's random number generators are seeded.
function state = evolve(state, duration, parameters)
    [alive, sites, p] = deal(state.alive, state.sites, parameters.p);
    while alive > 0
        x = alive / sites;
        birth = 4 * x * (1 - x);
        duration -= rande() / (alive * (birth + p));
        if duration <= 0
            break;
        end
        alive += 2 * (rand() * (birth + p) < birth) - 1;
    end
    state.alive = alive;
end

% The vector of coarse variables of one run. eqfree does the averaging.
function x = restrict(state, parameters)
    x = state.alive / state.sites;
end
