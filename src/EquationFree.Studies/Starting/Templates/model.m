% A simulator for eqfree, for Octave 7 or later. Replace lift, evolve and restrict with your own.
1;

MODEL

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
