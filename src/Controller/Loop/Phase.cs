namespace HybridController.Controller.Loop;

/// <summary>What a tick did. Sessions store these numbers.</summary>
internal enum Phase : byte
{
    /// <summary>Found the actuator's position, with the outputs off.</summary>
    Sensing = 0,

    /// <summary>Held that position and took the sensors' zeros.</summary>
    Zeroing = 1,

    /// <summary>Moved the specimen a little, to measure the rig.</summary>
    Identifying = 2,

    /// <summary>Waited for the start.</summary>
    Ready = 3,

    /// <summary>Took a step of the earthquake.</summary>
    Shaking = 4,

    /// <summary>Kept the earthquake on hold.</summary>
    Held = 5,

    /// <summary>Took a reading that stopped the test.</summary>
    Stopped = 6,
}
