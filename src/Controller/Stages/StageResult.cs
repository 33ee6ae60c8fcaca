using System.Runtime.InteropServices;

namespace HybridController.Controller.Stages;

/// <summary>One specimen at the end of a slow stage, in SI. Sessions store it as it lies in memory. What is not known is NaN.</summary>
/// <param name="Stage">The stage's place in the case, from 0.</param>
/// <param name="BValue">Of a B check.</param>
/// <param name="Height">As the mapping has it from here on.</param>
/// <param name="Diameter">Likewise.</param>
/// <param name="VolumetricStrain">The water that left in this stage, over the specimen's volume.</param>
/// <param name="CellPressure">Measured.</param>
/// <param name="PorePressure">Measured.</param>
/// <param name="Deviator">Measured.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct StageResult(
    double Stage, double BValue, double Height, double Diameter, double VolumetricStrain, double CellPressure, double PorePressure,
        double Deviator);
