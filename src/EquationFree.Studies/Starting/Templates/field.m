% The example is a field u on a line of length pi, held at zero at both ends:
%     u_t = u_xx + p u - u^3
% The coarse variables are its values on the grid, whose size is set in study.toml.

% The state for x, which is one flat column: all values of the first variable, then those of the next.
function state = lift(x, parameters, lifting)
    state = x;
end

% The state after the duration, by explicit Euler steps.
function state = evolve(state, duration, parameters)
    dx = pi / (numel(state) + 1);
    steps = max(1, ceil(duration / (0.4 * dx^2)));
    dt = duration / steps;
    for step = 1:steps
        state += dt * (diff([0; state; 0], 2) / dx^2 + parameters.p * state - state.^3);
    end
end

% The flat vector of a state's values, in the same order.
function x = restrict(state, parameters)
    x = state;
end
