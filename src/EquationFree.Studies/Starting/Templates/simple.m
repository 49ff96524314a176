% The example is a population of bistable units, each pulled quickly towards their mean:
%     u' = 0.02 (p + u - u^3) + (mean - u)

% A microscopic state, of any type, for the column of coarse variables x. It need not restrict to x exactly.
function state = lift(x, parameters, lifting)
    spread = struct("default", 0.1, "spread", 0.3).(lifting);
    state = x(1) + spread * cos(0:7);
end

% The state after the duration. Octave's random number generators are seeded.
function state = evolve(state, duration, parameters)
    steps = max(1, ceil(duration / 0.25));
    dt = duration / steps;
    for step = 1:steps
        state += dt * (0.02 * (parameters.p + state - state.^3) + sum(state) / numel(state) - state);
    end
end

% The vector of coarse variables of a state.
function x = restrict(state, parameters)
    x = sum(state) / numel(state);
end
