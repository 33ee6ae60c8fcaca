namespace HybridController.Solvers.Ground;

/// <summary>Where an input motion applies.</summary>
public enum MotionPlace
{
    /// <summary>On an outcrop of the base: twice the incident wave. Waves radiate into the base.</summary>
    Outcrop,

    /// <summary>At the top of the base, under the layers, as a borehole records it. The base is then rigid.</summary>
    Within,

    /// <summary>At the ground surface.</summary>
    Surface,
}
