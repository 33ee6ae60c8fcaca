using HybridController.Controller.Loop;
using HybridController.Solvers.Waves;

namespace HybridController.Controller.Coupling.Compensation;

/// <summary>
/// The input motion is known and a step of the column is cheap. So each step a copy of the column runs ahead by the rig's lag, with
/// each specimen replaced by what has been learnt of it, and the rams are steered along the strains found there.
/// </summary>
internal sealed class LookAhead(SoilColumn ahead, SpecimenLink[] links, InputWindow input) : Compensator
{
    private readonly PreviewControl[] _controls = Array.ConvertAll(links, _ => new PreviewControl(input.Reach / 2));
    private readonly double[][] _paths = Array.ConvertAll(links, _ => new double[input.Reach + 1]);
    private readonly StrainMemory[] _memories = new StrainMemory[links.Length];
    private readonly (double Lead, double Strain)[] _leads = new (double, double)[links.Length];
    private readonly double[] _strains = new double[links.Length], _stressOffsets = new double[links.Length],
        _future = new double[input.Reach];
    private readonly double[] _compliances = new double[links.Length];

    public override bool CorrectsStress => true;

    public override bool ClosesLoop => true;

    public override void Start()
    {
        for (int i = 0; i < links.Length; i++)
            _controls[i].Design(links[i].Identifier.Result!.Value, links[i].CommandedStrain);
    }

    public override void Command(SoilColumn column, bool shaking, Span<double> commands)
    {
        int steps = 0;
        for (int i = 0; i < links.Length; i++)
            steps = Math.Max(steps, (int)Math.Ceiling(DelayOf(i)) + _controls[i].Horizon);
        if (shaking)
            Predict(column, steps);
        for (int i = 0; i < links.Length; i++)
        {
            RamObserver ram = links[i].Observer;
            double[] path = _paths[i];
            if (!shaking)
                Array.Fill(path, links[i].NextRamStrain(column));
            TakeUpBacklash(i, path.AsSpan(0, steps + 1));
            for (int k = 0; k < _controls[i].Horizon; k++)
            {
                double place = Math.Max(0, k + 1 + DelayOf(i));
                int whole = Math.Clamp((int)place, 0, Math.Max(0, steps - 1));
                _future[k] = (path[whole] + (place - whole) * (path[whole + 1] - path[whole]) - ram.Offset) / ram.Gain;
            }
            commands[i] = _controls[i].Command(_future, ram.Undelayed);
        }
    }

    // The drive must lead the ram by the dead band, on the side to which it moves. It changes sides over a little travel, not at once.
    private void TakeUpBacklash(int specimen, Span<double> path)
    {
        double play = links[specimen].Observer.Model.Play;
        (double lead, double last) = _leads[specimen];
        for (int k = 0; k < path.Length && play > 0; k++)
        {
            (lead, last) = (Math.Clamp(lead + 6 * (path[k] - last), -play, play), path[k]);
            path[k] += lead;
            if (k == 0)
                _leads[specimen] = (lead, last);
        }
    }

    private double DelayOf(int specimen) => Math.Clamp(links[specimen].Observer.Delay, -_controls[specimen].Horizon / 2.0, input.Reach / 2);

    // A path holds where the ram should be at this tick and at each of the next.
    private void Predict(SoilColumn column, int steps)
    {
        for (int i = 0; i < links.Length; i++)
        {
            SpecimenLink link = links[i];
            (_memories[i], _strains[i]) = (link.TargetMemory, link.TargetStrain);
            _stressOffsets[i] = link.ColumnStress - link.Specimen.Stress(_memories[i]);
            // Its divisions are too dear to repeat at every step ahead.
            _compliances[i] = link.Estimator.FrameCompliance;
            _paths[i][0] = link.RamStrain(link.TargetStrain, link.ColumnStress);
        }
        ahead.CopyFrom(column);
        for (int step = 1; step <= steps; step++)
        {
            for (int i = 0; i < links.Length; i++)
            {
                SpecimenLink link = links[i];
                double strain = ahead.NextStrain(link.Layer);
                SpecimenModel.Move(ref _memories[i], strain - _strains[i]);
                double stress = _stressOffsets[i] + link.Specimen.Stress(_memories[i]);
                (_strains[i], ahead.SpecimenOf(link.Layer).Stress) = (strain, stress);
                _paths[i][step] = strain + _compliances[i] * stress;
            }
            if (step < steps)
                ahead.Step(input[ahead.Steps]);
        }
    }
}
