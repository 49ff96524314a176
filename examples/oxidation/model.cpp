// CO oxidation on a well-mixed surface, by Gillespie's exact method. README.md describes it.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <random>
#include <string>
#include <vector>

struct Surface {
    double sites, co, oxygen;
};

// Runs the reactions one at a time. Waiting times have no memory, so the one that is cut short at the end is simply dropped.
void evolve(Surface& s, double duration, double beta, std::mt19937_64& random) {
    std::uniform_real_distribution<double> uniform;
    for (double now = 0;;) {
        const double empty = s.sites - s.co - s.oxygen;
        const double adsorb = 1.6 * empty, desorb = 0.04 * s.co;
        const double split = beta * empty * (empty - 1) / s.sites, react = 4 * s.co * s.oxygen / s.sites;
        const double total = adsorb + desorb + split + react;
        now -= std::log(1 - uniform(random)) / total;
        if (!(now <= duration)) return;

        const double which = uniform(random) * total;
        if (which < adsorb) s.co += 1;
        else if (which < adsorb + desorb) s.co -= 1;
        else if (which < adsorb + desorb + split) s.oxygen += 2;
        else s.co -= 1, s.oxygen -= 1;
    }
}

// The rest speaks eqfree's worker protocol. A request is one line of JSON, whose few keys are found by name.

const char* after(const std::string& request, const std::string& key) {
    return request.c_str() + request.find(':', request.find('"' + key + '"')) + 1;
}

double number(const std::string& request, const std::string& key) { return std::strtod(after(request, key), nullptr); }

std::vector<double> numbers(const std::string& request, const std::string& key) {
    std::vector<double> values;
    char* at = const_cast<char*>(after(request, key));
    while (*at != '[') ++at;
    while (*at != ']') values.push_back(std::strtod(at + 1, &at));
    return values;
}

int main() {
    for (std::string request; std::getline(std::cin, request); std::fflush(stdout)) {
        std::mt19937_64 random(static_cast<unsigned long>(number(request, "seed")));
        const bool dither = request.find("\"dither\"") != std::string::npos;
        const double sites = number(request, "sites");
        const auto count = [&](double share) {
            return std::floor(share * sites + (dither ? std::uniform_real_distribution<double>()(random) : 0.5));
        };

        const auto x = numbers(request, "x");
        Surface surface{sites, count(x[0]), count(x[1])};
        if (surface.co + surface.oxygen > sites) {
            std::puts("{\"error\": \"more molecules than sites\"}");
            continue;
        }

        double now = 0;
        const char* before = "{\"values\": [";
        for (double time : numbers(request, "times")) {
            evolve(surface, time - now, number(request, "beta"), random);
            std::printf("%s[%.17g, %.17g]", before, surface.co / sites, surface.oxygen / sites);
            now = time, before = ", ";
        }
        std::puts("]}");
    }
}
