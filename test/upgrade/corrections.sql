-- The frozen answers that a later release has corrected. docs/upgrading.md names each kind.

-- From 1.2.0 on, a trimmed mean also uses the sum that sketches keep since 1.1.0.
UPDATE frozen SET answers = answers || jsonb_build_object(question, corrected)
FROM (VALUES
    ('kll', '4503.495', '4502.966'),   -- exactly 4502.93
    ('kll', '643.03674', '643.88873'), -- 643.952
    ('kll', '4057.7144', '4051.4307'), -- 4050.5
    ('kll', '643.94965', '643.9425'),  -- 643.952
    ('kll', '2249.697', '2251.3684'),  -- 2250.5
    ('req', '4500.8174', '4502.4854'), -- 4502.93
    ('req', '645.0774', '643.97345'),  -- 643.952
    ('req', '4050.9302', '4050.4277'), -- 4050.5
    ('req', '2262.3657', '2255.397')   -- 2250.5
) corrections (type, released, corrected), concat(type, '_trimmed_mean(s, 0.1, 0.8)::float4') question
WHERE answers ->> question = released AND (SELECT extversion FROM pg_extension WHERE extname = 'exsketch') = '1.1.0';
