% The example is a colony on 500 sites, of which a share x is occupied. It takes two to breed, so a sparse colony dies out.
% In each short step, the numbers of births and deaths are drawn from Poisson distributions. On average,
%     x' = 4 x^2 (1 - x) - p x

% A microscopic state, of any type, for the column of coarse variables x. Rounding at random keeps the mean at x.
function state = lift(x, parameters, lifting)
    sites = 500;
    state = struct("sites", sites, "alive", floor(x(1) * sites + rand()));
end

% The state after the duration. Octave's random number generators are seeded.
function state = evolve(state, duration, parameters)
    [alive, sites, p] = deal(state.alive, state.sites, parameters.p);
    steps = ceil(duration / 0.05);
    for step = 1:steps
        x = alive / sites;
        events = randp([4 * x * (1 - x), p] * alive * duration / steps);
        alive = min(max(alive + events(1) - events(2), 0), sites);
    end
    state.alive = alive;
end

% The vector of coarse variables of one run. eqfree does the averaging.
function x = restrict(state, parameters)
    x = state.alive / state.sites;
end
