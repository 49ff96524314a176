// The FitzHugh-Nagumo equations on a line, by the lattice Boltzmann method. README.md describes it.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

const double length = 20, time_step = 0.004;

// One species: at each site, the populations that rest, move right and move left.
struct Species {
    std::vector<double> resting, right, left;
    double relaxation;

    // The lifting. The densities do not say how much is moving, so that share is a guess.
    Species(const double* densities, int sites, double diffusion, double moving) {
        relaxation = 2 / (1 + 3 * diffusion * time_step * sites * sites / (length * length));
        for (int i = 0; i < sites; i++) {
            resting.push_back((1 - 2 * moving) * densities[i]);
            right.push_back(moving * densities[i]);
            left.push_back(moving * densities[i]);
        }
    }

    // The restriction.
    double density(int i) const { return resting[i] + right[i] + left[i]; }

    void collide(int i, double density, double source) {
        for (auto* population : {&resting, &right, &left})
            (*population)[i] += relaxation * (density / 3 - (*population)[i]) + time_step * source / 3;
    }

    // What leaves at an end comes back the other way, so nothing flows out.
    void stream() {
        std::rotate(right.begin(), right.end() - 1, right.end());
        std::rotate(left.begin(), left.begin() + 1, left.end());
        std::swap(right.front(), left.back());
    }
};

void step(Species& activator, Species& inhibitor, double epsilon) {
    for (int i = 0; i < static_cast<int>(activator.resting.size()); i++) {
        const double u = activator.density(i), v = inhibitor.density(i);
        activator.collide(i, u, u - u * u * u - v);
        inhibitor.collide(i, v, epsilon * (u - 2 * v + 0.03));
    }
    activator.stream();
    inhibitor.stream();
}

// The rest speaks eqfree's worker protocol. A request is one line of JSON, whose few keys are found by name.

const char* after(const std::string& request, const std::string& key) {
    return request.c_str() + request.find(':', request.find('"' + key + '"')) + 1;
}

std::vector<double> numbers(const char* text) {
    std::vector<double> found;
    for (char* end;; text = end) {
        while (*text == ' ' || *text == '[' || *text == ',') text++;
        const double number = std::strtod(text, &end);
        if (end == text) return found;
        found.push_back(number);
    }
}

int main() {
    for (std::string request; std::getline(std::cin, request);) {
        const std::vector<double> x = numbers(after(request, "x"));
        const int sites = x.size() / 2;
        const double epsilon = std::strtod(after(request, "epsilon"), nullptr);
        const double moving = request.find("\"resting\"") == std::string::npos ? 1.0 / 3 : 0.3;
        std::array<Species, 2> species = {Species(&x[0], sites, 1, moving), Species(&x[sites], sites, 4, moving)};

        long steps = 0;
        const char* separator = "";
        std::printf("{\"values\": [");
        for (const double time : numbers(after(request, "times"))) {
            for (; steps < std::lround(time / time_step); steps++) step(species[0], species[1], epsilon);
            std::printf("%s[", separator);
            for (int k = 0; k < 2 * sites; k++) std::printf("%s%.17g", k ? ", " : "", species[k / sites].density(k % sites));
            std::printf("]");
            separator = ", ";
        }
        std::printf("]}\n");
        std::fflush(stdout);
    }
}
