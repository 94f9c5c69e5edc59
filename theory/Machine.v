(** * K_B follows T(M), and accepts the value *)

From Coq Require Import Arith Lia List Relations.
Import ListNotations.
From DLAL Require Import Statement Stratified Reduction Tree.

Definition asks (env : list sterm) (b : bool) (t : sterm) : configuration :=
  Existential (map erase env) b (erase t).

Definition erased (s : stack) : list term := map (fun p => erase (snd p)) s.

Lemma erase_plug t s : erase (plug t s) = apply (erase t) (erased s).
Proof. revert t. induction s as [|[] s IH]; intros; simpl; now rewrite ?IH. Qed.

Lemma successors_plug env b t s :
  successors (asks env b (plug t s)) = transitions (map erase env) b (erase t) (erased s).
Proof. revert t. induction s as [|[] s IH]; intros; cbn [plug]; now rewrite ?IH. Qed.

Lemma assigned_lookup env x : assigned (map erase env) x = option_map erase (lookup env x).
Proof.
  revert x. induction env as [|u env IH]; intros [|x]; simpl; rewrite ?erase_ren; auto.
  rewrite IH. destruct (lookup env x); simpl; now rewrite ?erase_ren.
Qed.

Lemma successors_leaf env b v :
  successors (asks env b (SBool v)) = [if Bool.eqb b v then Accepting else Rejecting].
Proof. now destruct b, v. Qed.

Lemma successors_h env b x u s :
  lookup env x = Some u -> successors (asks env b (plug (SVar x) s)) = [asks env b (plug u s)].
Proof.
  intros H. rewrite successors_plug. simpl. rewrite assigned_lookup, H. simpl.
  now rewrite <- erase_plug.
Qed.

Lemma successors_beta env b a k bang t u s :
  successors (asks env b (plug (SApp a (SLam k bang t) u) s)) =
    [asks (u :: env) b (plug t (on_stack (ren S) s))].
Proof.
  rewrite successors_plug. unfold asks. simpl. rewrite erase_plug. do 3 f_equal.
  unfold erased, on_stack. rewrite !map_map. apply map_ext. intros []. symmetry. apply erase_ren.
Qed.

Definition guesses env (guess : bool) (t : sterm) (b : bool) (u : sterm) : configuration :=
  Universal (map erase env) guess (erase t) b (erase u).

Lemma successors_if env b t u v s :
  successors (asks env b (plug (SIf t u v) s)) =
    [guesses env true t b (plug u s); guesses env false t b (plug v s)].
Proof. rewrite successors_plug. simpl. now rewrite <- !erase_plug. Qed.

Definition lasts (c : configuration) (n : nat) : Prop := forall k, branch c k -> k <= n.

Lemma lasts_step c n : Forall (fun c' => lasts c' n) (successors c) -> lasts c (S n).
Proof.
  rewrite Forall_forall. intros H k B. destruct B; [lia|]. apply le_n_S. eapply H; eauto.
Qed.

Lemma tree_lasts n env t : tree n env t -> forall b, lasts (asks env b t) n.
Proof.
  induction 1; intros want; apply lasts_step.
  - rewrite successors_leaf. repeat constructor.
    intros k B. destruct (Bool.eqb want b); inversion B; easy || lia.
  - erewrite successors_h; eauto.
  - rewrite successors_beta. auto.
  - rewrite successors_if. repeat apply Forall_cons; auto; apply lasts_step;
      repeat apply Forall_cons; auto; now apply IHtree1 + apply IHtree2 + apply IHtree3.
Qed.

Lemma accepts_asks env b t :
  accepts (asks env b t) <-> Exists accepts (successors (asks env b t)).
Proof.
  rewrite Exists_exists. split; [inversion 1; eauto | intros (c & ? & ?); eapply By_one; eauto].
Qed.

Lemma accepts_one env b t c :
  successors (asks env b t) = [c] -> accepts (asks env b t) <-> accepts c.
Proof. intros E. rewrite accepts_asks, E, Exists_cons, Exists_nil. tauto. Qed.

Lemma accepts_guesses env guess t b u :
  accepts (guesses env guess t b u) <-> accepts (asks env guess t) /\ accepts (asks env b u).
Proof.
  split.
  - inversion 1 as [| |? ? ? ? ? All]. split; apply All; simpl; auto.
  - intros []. apply By_all. now intros c [<-|[<-|[]]].
Qed.

(** Lemma 15 *)
Lemma tree_value n env t :
  tree n env t ->
  exists v, reds false (unfolded env t) (SBool v) /\ forall b, accepts (asks env b t) <-> b = v.
Proof.
  induction 1 as [n env v|? ? ? ? ? L _ (v & R & A)|? ? ? ? ? ? ? ? _ (v & R & A)
                 |? env t u w s _ (c & Rc & Ac) _ (v1 & R1 & A1) _ (v2 & R2 & A2)].
  - exists v. split; [apply rt_refl|]. intros b.
    rewrite (accepts_one _ _ _ _ (successors_leaf _ _ _)).
    destruct b, v; simpl; split; auto using At_once; inversion 1.
  - exists v. split; [now rewrite <- (unfolded_h _ _ _ _ L)|]. intros b.
    now rewrite (accepts_one _ _ _ _ (successors_h _ _ _ _ _ L)).
  - exists v. split; [eapply rt_trans; eauto using rt_step, unfolded_beta_red|]. intros b.
    now rewrite (accepts_one _ _ _ _ (successors_beta _ _ _ _ _ _ _ _)).
  - exists (if c then v1 else v2). split.
    + rewrite sub_plug in *. simpl. eapply rt_trans.
      * apply (reds_inside _ (fun t => plug (SIf t _ _) _)); eauto using red_plug.
      * eapply rt_trans; [apply rt_step, red_plug, (R_delta _ c); auto | now destruct c].
    + intros b. rewrite accepts_asks, successors_if, !Exists_cons, Exists_nil.
      rewrite !accepts_guesses, !Ac, A1, A2. destruct c; intuition congruence.
Qed.
