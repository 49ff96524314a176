using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Paper.Direct.Waves;

/// <summary>A jam as a periodic orbit, with its spectrum at two resolutions, so that whatever is read from it has an error.</summary>
internal sealed class Orbit
{
    private readonly FloquetSpectrum refined;

    /// <summary>Takes the jam at a sigma.</summary>
    public Orbit(TravellingWave wave)
        : this(wave, wave.Refined())
    {
    }

    /// <summary>Takes the jam at a v0, from a wave close to it: there each resolution has its own sigma.</summary>
    public Orbit(TravellingWave near, double v0)
        : this(AtV0(near, v0), AtV0(near.Refined(), v0))
    {
    }

    private Orbit(TravellingWave wave, TravellingWave refined) => (Spectrum, this.refined) = (new(wave), new(refined));

    public FloquetSpectrum Spectrum { get; }

    public TravellingWave Wave => Spectrum.Wave;

    public Quantity Measure(Func<FloquetSpectrum, double> read) => Refinement.Of(read(Spectrum), read(refined));

    private static TravellingWave AtV0(TravellingWave near, double v0) => near.MoveTo(near.Sigma + (v0 - near.V0) / near.Slope);
}
