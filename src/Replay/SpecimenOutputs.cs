using System.Text.Json.Nodes;
using HybridController.Controller.Loop;
using HybridController.Controller.Recording;
using HybridController.Formats.Cases;
using HybridController.Formats.Reports;
using HybridController.Formats.Toml;

namespace HybridController.Replay;

/// <summary>What one specimen went through, for the summary and the report.</summary>
internal sealed class SpecimenOutputs(TestSetup setup, int specimen)
{
    private readonly Envelope _target = new(), _measured = new();
    private readonly LoopTrace _loops = new();
    private double _peakStrain, _peakStress, _peakRatio;

    public string Layer => setup.LayerOf(specimen);

    public string Headline => $"{Layer}: peak strain {100 * _peakStrain:G3} %, peak pore pressure ratio {_peakRatio:F2}";

    public void Add(double time, SpecimenTick tick)
    {
        _peakStrain = Math.Max(_peakStrain, Math.Abs(tick.TargetStrain));
        _peakStress = Math.Max(_peakStress, Math.Abs(tick.Reading.Stress));
        _peakRatio = Math.Max(_peakRatio, tick.Reading.PorePressureRatio);
        _target.Add(time, 100 * tick.TargetStrain);
        _measured.Add(time, 100 * tick.Reading.Strain);
        _loops.Add(100 * tick.Reading.Strain, tick.Reading.Stress / 1000);
    }

    public JsonObject ToJson() => new()
    {
        ["layer"] = Layer,
        ["peak_strain"] = _peakStrain,
        ["peak_stress_kpa"] = _peakStress / 1000,
        ["peak_pore_pressure_ratio"] = _peakRatio,
    };

    public void AddTo(Report report)
    {
        SpecimenPlan plan = setup.Case.Test.Specimens[specimen];
        report.Section($"Specimen: {Layer}").Facts(
            ("Rig", $"{Path.GetFileName(plan.Table.Text("rig"))} ({setup.Rigs[specimen].Kind})"),
            ("Diameter x height", $"{Report.Number(plan.Diameter * 1000, 4)} x {Report.Number(plan.Height * 1000, 4)} mm"),
            ("Mapping", Spelling.Hyphenated(plan.Mapping)),
            ("Peak shear strain", $"{Report.Number(100 * _peakStrain)} %"),
            ("Peak pore pressure ratio", _peakRatio.ToString("F2")));
        report.Add(new Plot("Strain asked for and reached", Plot.Time, "Shear strain (%)").Line("column", _target).Line("specimen", _measured));
        report.Add(new Plot("The specimen as measured", "Shear strain (%)", "Shear stress (kPa)").Line("specimen", _loops));
    }
}
