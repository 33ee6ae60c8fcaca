using HybridController.Controller.Loop;
using HybridController.Controller.Safety;
using HybridController.Formats.Cases;
using HybridController.Formats.Rigs;

namespace HybridController.Controller.Stages;

/// <summary>Refuses stages that a rig cannot carry out, before a specimen is half way through them.</summary>
internal static class StageCheck
{
    private const int FewestTicksPerCycle = 40;

    public static void Require(TestSetup setup)
    {
        for (int i = 0; i < setup.Rigs.Count; i++)
        {
            Rig rig = setup.Rigs[i];
            double highest = new LimitGuard(rig, setup.Channels[i], i).Pressure, back = 0, cell = 0;
            double layerStress = setup.Case.Site.EffectiveStress(setup.Case.Site.MiddleOf(setup.Case.Test.Specimens[i].Layer));
            highest = Math.Min(highest, setup.Channels[i].Outputs[(int)Drive.CellPressure]?.Largest ?? highest);
            foreach (StagePlan stage in setup.Case.Test.Stages.Where(stage => stage.Kind < StageKind.Earthquake))
            {
                if (rig.Inputs[(int)Sensor.CellPressure] is null || rig.Inputs[(int)Sensor.PorePressure] is null)
                    throw stage.Table.Error("kind", "this stage needs the cell and pore pressures",
                        $"Add both to [inputs] in {rig.Root.File.Path}.");
                back = stage.Kind == StageKind.Saturation ? stage.AppliedPressure : back;
                cell = stage.Kind == StageKind.BCheck ? cell : back + stage.K0 * (stage.EffectiveStress ?? layerStress);
                if (cell + (stage.Kind == StageKind.BCheck ? stage.AppliedPressure : 0) is var needed && needed >= highest)
                {
                    throw stage.Table.Error("kind",
                        $"this stage needs a cell pressure of {needed / 1000:F0} kPa, and the rig allows {highest / 1000:F0} kPa",
                        "Lower the stage's pressures, or check the rig's ranges and pressure_kpa.");
                }
            }
        }
        if (setup.Case.Test.Stages.FirstOrDefault(stage => stage.Cyclic?.Frequency * setup.Tick * FewestTicksPerCycle > 1) is { } hurried)
        {
            throw hurried.Table.Error("frequency_hz", $"a cycle would have under {FewestTicksPerCycle} steps",
                $"Give a frequency_hz of at most {1 / (FewestTicksPerCycle * setup.Tick):G3}, or a smaller time_scale.");
        }
    }
}
