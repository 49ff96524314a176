% A simulator for eqfree, for Octave 7 or later. Replace lift, evolve and restrict with your own.
%
% The example is a population of bistable units, each pulled quickly towards their mean:
%     u' = 0.02 (p + u - u^3) + (mean - u)
1;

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

% The rest speaks eqfree's worker protocol, and needs no change.

function reply = burst(request)
    % Each generator gets a state of its own, so that their streams are unrelated.
    generators = {@rand, @randn, @rande, @randg, @randp};
    for k = 1:numel(generators)
        generators{k}("state", [request.seed; k]);
    end
    state = lift(request.x, request.parameters, request.lifting);
    durations = diff([0; request.times]);
    rows = cell(size(durations));
    for k = 1:numel(durations)
        state = evolve(state, durations(k), request.parameters);
        x = restrict(state, request.parameters);
        x(imag(x) != 0) = NaN;
        % Not jsonencode, which drops digits and the brackets round a single number.
        rows{k} = ["[" sprintf("%.17g,", real(x))(1:end - 1) "]"];
    end
    reply = ['{"values":[' strjoin(rows', ",") "]}"];
end

crash_dumps_octave_core(false);
% Not fgetl, which waits for the first character of the next line.
while !isempty(line = fscanf(stdin, " %[^\n]", 1))
    try
        reply = burst(jsondecode(line, "makeValidName", false));
    catch failure
        % This fails one step, which is tried again shorter.
        reply = jsonencode(struct("error", failure.message));
    end
    printf("\n%s\n", reply);
    fflush(stdout);
end
