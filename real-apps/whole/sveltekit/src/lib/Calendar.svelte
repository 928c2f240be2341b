<h2>Sowing calendar</h2>
<p>Sow leeks in March.</p>
