using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace HybridController.Service.Api;

/// <summary>What /openapi.json says beyond the routes themselves.</summary>
internal static class ApiDescription
{
    public static void Configure(OpenApiOptions options) => options.AddDocumentTransformer((document, _, _) =>
    {
        document.Info.Title = "HybridController";
        document.Info.Description = "Runs and watches on-line soil tests. A refusal has the body {\"error\": \"a sentence\"}.";
        document.Components ??= new OpenApiComponents();
        document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            ["token"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
        };
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference("token", document)] = [] }, []];
        return Task.CompletedTask;
    });
}
