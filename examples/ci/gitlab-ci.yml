# Add to .gitlab-ci.yml. Each EDID shows as a test case on the merge request.
# Set the CI/CD variable PANELSCOPE_REPOSITORY to the Git address of panelscope.
panels:
  image: rust:latest
  before_script:
    - cargo install --locked --git "$PANELSCOPE_REPOSITORY" panelscope
  script:
    # Create the baseline once: panelscope check edid/ --write-baseline edid-baseline.json
    - panelscope check edid/ --strict --baseline edid-baseline.json --format junit > panels.xml
  artifacts:
    when: always
    reports:
      junit: panels.xml
