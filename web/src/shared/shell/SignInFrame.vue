<script setup lang="ts">
import BrandMark from './BrandMark.vue'
import PreferenceButtons from './PreferenceButtons.vue'
import SiteFooter from './SiteFooter.vue'

defineProps<{ title: string; headline: string; points: string[] }>()
defineEmits<{ languageChosen: [] }>()
</script>

<template>
  <div class="frame">
    <aside class="ink">
      <BrandMark />
      <div>
        <p class="headline">{{ headline }}</p>
        <ul>
          <li v-for="point in points" :key="point">{{ point }}</li>
        </ul>
      </div>
      <div class="meter" aria-hidden="true"><i v-for="minute in 48" :key="minute" /></div>
    </aside>
    <main>
      <PreferenceButtons class="corner" @language-chosen="$emit('languageChosen')" />
      <div class="stack form">
        <h1>{{ title }}</h1>
        <slot />
      </div>
    </main>
    <SiteFooter class="foot" />
  </div>
</template>

<style scoped>
.frame {
  display: grid;
  grid-template: 1fr auto / repeat(2, minmax(0, 1fr));
  min-height: 100dvh;
  background: var(--surface);
}
aside {
  display: flex;
  grid-row: 1 / -1;
  flex-direction: column;
  justify-content: space-between;
  gap: 24px;
  padding: 36px 56px 56px;
  background-image: var(--glow);
}
.headline {
  font-size: clamp(26px, 3.4vw, 46px);
  font-weight: 650;
  letter-spacing: -0.02em;
  line-height: 1.22;
  white-space: pre-line;
}
ul {
  display: grid;
  gap: 10px;
  margin: 28px 0 0;
  padding-left: 18px;
  color: #c3d1cf;
  font-size: 16px;
}
li::marker {
  color: var(--signal);
}
.meter {
  display: flex;
  align-items: flex-end;
  justify-content: space-between;
}
.meter i {
  width: 3px;
  height: 22px;
  border-radius: 2px;
  background: var(--line-strong);
}
.meter i:nth-child(5n + 1) {
  height: 38px;
}
.meter i:nth-child(-n + 31) {
  background: var(--signal);
}
main {
  position: relative;
  display: grid;
  place-items: center;
  padding: 64px 24px;
}
.corner {
  position: absolute;
  top: 18px;
  right: 18px;
}
.form {
  width: min(100%, 360px);
}
.foot {
  padding: 0 24px 16px;
}
@media (max-width: 900px) {
  .frame {
    grid-template: auto 1fr / minmax(0, 1fr);
  }
  aside {
    grid-row: auto;
    padding: 22px 24px 28px;
  }
  ul {
    display: none;
  }
  main {
    align-items: start;
    padding-block: 28px;
  }
  .corner {
    top: 26px;
  }
  h1 {
    padding-right: 96px; /* The buttons in the corner share its line. */
  }
}
</style>
