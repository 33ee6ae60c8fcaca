using System.Reflection;
using HybridController.Solvers.Ground;
using HybridController.Solvers.Signals;
using HybridController.Solvers.Soils;
using HybridController.Solvers.Waves;

namespace HybridController.Solvers.Tests;

/// <summary>Uses nothing but what a user's program can.</summary>
internal sealed class PublicApiTests
{
    private static readonly Layer Clay = new("clay", 20, 200, 1800);
    private static readonly HalfSpace Rock = new(800, 2200);
    private static readonly MultiSpringSoil Sand = new(35, 0.24, 1) { PorePressure = new(28, 0.005, 2, 0.5, 1, 1) };

    // 2.5 Hz, the clay's natural frequency, growing over the first two seconds.
    private static readonly Motion Sine =
        new(0.01, [.. Enumerable.Range(0, 1001).Select(i => Math.Min(1, i / 200.0) * Math.Sin(2 * Math.PI * i / 40))]);

    [Test]
    public void ResonanceIsAmplifiedByTheImpedanceRatio()
    {
        var response = TimeDomainResponse.Of(new Site([Clay], Rock), Sine, MotionPlace.Outcrop);
        double ratio = 800.0 * 2200 / (200 * 1800), omega = 2 * Math.PI * 2.5;
        Assert.That(response.Surface.Count, Is.EqualTo(10_001));
        Assert.That(response.Surface.Peak, Is.EqualTo(ratio).Within(0.5).Percent);
        Assert.That(response.Layers[0].Strain.Max(), Is.EqualTo(ratio / omega / 200 * Math.Sin(Math.PI / 4)).Within(0.5).Percent);
        Assert.That(response.Layers[0].Stress.Max(), Is.EqualTo(Clay.ShearModulus * response.Layers[0].Strain.Max()).Within(1e-6).Percent);
        Assert.That(ResponseSpectrum.Of(response.Surface, [0.4], 0.05).PseudoAcceleration[0], Is.EqualTo(10 * ratio).Within(2).Percent);
    }

    [Test]
    public void LooseSandLiquefies()
    {
        var site = new Site([Clay with { Thickness = 6, Soil = Sand }], Rock) { WaterTable = 0 };
        Assert.That(TimeDomainResponse.Of(site, Sine.Scaled(2), MotionPlace.Outcrop).Layers[0].PorePressureRatio.Max(),
            Is.GreaterThan(0.9));
    }

    [Test]
    public void BadArgumentsAreRefused()
    {
        Func<object>[] mistakes =
        [
            () => new Layer("", -1, 200, 1800), () => Clay with { Density = double.NaN }, () => Clay with { Cells = 0 },
            () => Clay with { Soil = null }, () => new HalfSpace(0, 2000), () => new Site([], Rock), () => new BilinearSoil(0.001, 2),
            () => Sand with { K0 = double.NaN },
            () => Sand with { MaxDamping = 24 }, () => Sand.PorePressure with { S1 = 0.5 }, () => new Motion(double.NaN, [0]),
            () => ResponseSpectrum.Of(Sine, [double.NaN], 0.05),
            () => TimeDomainResponse.Of(new Site([Clay], null), Sine, MotionPlace.Outcrop),
            () => TimeDomainResponse.Of(new Site([Clay], Rock), Sine, MotionPlace.Surface),
            () => TimeDomainResponse.Of(new Site([Clay], Rock), Sine, MotionPlace.Within, timeStep: 1),
            () => TimeDomainResponse.Of(new Site([Clay], Rock), Sine.Scaled(double.NaN), MotionPlace.Within),
            () => TimeDomainResponse.Of(new Site([Clay with { Soil = Sand with { K0 = 0.1 } }], Rock), Sine, MotionPlace.Within),
        ];
        for (int i = 0; i < mistakes.Length; i++)
            Assert.Catch<ArgumentException>(() => mistakes[i](), $"mistake {i}");
    }

    [Test]
    public void NoOtherAssemblyCanCompleteASoil() =>
        Assert.That(typeof(Soil).GetMethods(BindingFlags.Instance | BindingFlags.NonPublic).Any(method =>
            method.IsAbstract && method.IsAssembly));
}
