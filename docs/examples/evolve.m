% Differential evolution as an rrap solver, a generation to a line:
%   rrap bench p1 --program 'octave-cli evolve.m [population=30]' --out runs

in_octave = exist('OCTAVE_VERSION', 'builtin');
if in_octave, history_save(false); end
population = 40;
while true
  [word, rest] = strtok(input('', 's'));
  switch word
    case 'seed', rng(str2double(rest));
    case 'lower', low = sscanf(rest, '%f');
    case 'upper', high = sscanf(rest, '%f');
    case 'parameter'
      [name, value] = strtok(rest);
      if strcmp(name, 'population'), population = str2double(value); end
    case 'start', break;
  end
end

% Each column is a design.
trials = low + (high - low) .* rand(numel(low), population);
members = trials;
objective = inf(1, population);
violation = inf(1, population);
while true
  fprintf('evaluate%s\n', sprintf(' %.17g', trials));
  if in_octave, fflush(stdout); end
  answer = input('', 's');
  if strcmp(answer, 'stop'), break; end
  scores = reshape(sscanf(answer, '%f'), [], population);
  excess = sum(max(scores(2:end, :), 0), 1);

  kept = excess < violation | (excess == violation & scores(1, :) <= objective);
  members(:, kept) = trials(:, kept);
  objective(kept) = scores(1, kept);
  violation(kept) = excess(kept);

  difference = members(:, randperm(population)) - members(:, randperm(population));
  mutants = members(:, randperm(population)) + 0.6 * difference;
  crossed = rand(size(members)) < 0.9;
  trials = members;
  trials(crossed) = mutants(crossed);
  trials = min(max(trials, low), high);
end
